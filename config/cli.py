"""The `shyfr` command."""

import io
import os
import sys

import django
from django.conf import settings
from django.core.management import execute_from_command_line, get_commands, load_command_class

# These need neither a database nor the data folder.
STANDALONE = (
    "methods",
    "solve",
    "audit",
    "export",
    "template",
    "issue",
    "mark",
    "solution",
    "drawing",
    "cloze",
)
OWN = (*STANDALONE, "serve", "demo", "password", "backup", "restore")


def main() -> None:
    os.environ.setdefault("DJANGO_SETTINGS_MODULE", "config.settings")
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):  # A Windows code page cannot print every name.
            stream.reconfigure(errors="replace")
    django.setup()
    command = sys.argv[1] if len(sys.argv) > 1 else "--help"
    if command in ("-h", "--help"):
        print("usage: shyfr COMMAND [--help]\n")
        for name in OWN:
            print(f"  {name:10}{load_command_class(get_commands()[name], name).help}")
        return
    if command not in get_commands() and command != "help":
        print(f"shyfr: there is no command “{command}”; try {', '.join(OWN)}", file=sys.stderr)
        sys.exit(2)
    if command not in STANDALONE:
        settings.DATA_DIR.mkdir(parents=True, exist_ok=True)
    execute_from_command_line(["shyfr", *sys.argv[1:]])
