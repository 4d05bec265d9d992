from pathlib import Path
from typing import Any

from django.core.management.base import CommandParser

from assignments.management.base import ShyfrCommand, add_method, load_snapshot, write_new
from calc import methods


class Command(ShyfrCommand):
    help = "Write a method as one file with all its tables, to change and use as your own."

    def add_arguments(self, parser: CommandParser) -> None:
        add_method(parser)
        parser.add_argument("--out", required=True, type=Path, metavar="FILE.toml")

    def handle(self, **options: Any) -> None:
        write_new(options["out"], methods.as_toml(load_snapshot(options["method"])).encode())
