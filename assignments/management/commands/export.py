from pathlib import Path
from typing import Any

from django.core.management.base import CommandParser

from assignments.management.base import ShyfrCommand, add_method
from calc import methods
from calc.errors import InputError


class Command(ShyfrCommand):
    help = "Write a method as one file with all its tables, to change and use as your own."

    def add_arguments(self, parser: CommandParser) -> None:
        add_method(parser)
        parser.add_argument("--out", required=True, type=Path, metavar="FILE.toml")

    def handle(self, **options: Any) -> None:
        methods.load(options["method"])
        if options["out"].exists():
            raise InputError(f"{options['out']} already exists, and may hold your changes")
        options["out"].write_text(
            methods.as_toml(methods.read_snapshot(options["method"])), encoding="utf-8"
        )
