from typing import Any

from assignments.management.base import ShyfrCommand
from calc import methods


class Command(ShyfrCommand):
    help = "List the built-in methods."

    def handle(self, **options: Any) -> None:
        for name in methods.builtin_names():
            method = methods.load(name)
            size = f"{len(method.steps)} steps, {method.code_rule.count} variants"
            self.stdout.write(f"{name:20}{method.title.en} ({size})")
