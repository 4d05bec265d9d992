from typing import Any

from django.core.management.base import CommandParser

from assignments.handouts import handouts
from assignments.management import base


class Command(base.ShyfrCommand):
    help = "Write a task sheet and an answer workbook for each student of a roster."

    def add_arguments(self, parser: CommandParser) -> None:
        base.add_group_arguments(parser)

    def handle(self, **options: Any) -> None:
        method = base.load_method(options["method"], options["set"], options["questions"])
        tasks = base.load_tasks(method, options["roster"])
        files = handouts(method, tasks, method.title.get(options["lang"]))
        base.write_sheets(options["out"], files, "Issuing", len(tasks))
        self.stdout.write(f"Students: {len(tasks)}. Their files are in {options['out']}")
