#!/usr/bin/env python3
"""The `shyfr` command, for a checkout. Django's own commands work too."""

from config.cli import main

if __name__ == "__main__":
    main()
