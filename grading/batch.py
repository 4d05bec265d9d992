"""Marking a set of files in one go, with no database."""

import logging
from collections.abc import Iterable, Sequence

from django.utils.translation import gettext as _

from assignments.reading.archives import Entry
from assignments.variants import Task
from calc.method import Method
from grading.answer_files.hand_ins import HandIn, read_hand_ins
from grading.answer_files.owners import Owners
from grading.marking.marker import mark_sheets
from grading.marking.policy import Policy
from grading.report import Report, Result, choose_hand_ins, flag_shared_mistakes

log = logging.getLogger(__name__)


def failure_message() -> str:
    return _("Shyfr failed on this file; that is no fault of the student’s, and no mark is given")


def mark_files(
    method: Method, tasks: Sequence[Task], entries: Iterable[Entry], title: str
) -> Report:
    owners, hand_ins = Owners(tasks), []
    for entry in entries:
        try:
            hand_ins += read_hand_ins(method, owners, entry)
        except Exception:
            log.exception("Reading %s failed", entry.path)
            hand_ins.append(HandIn(entry.path, problem=failure_message()))
    results = [Result(task) for task in tasks]
    leftovers = choose_hand_ins(results, hand_ins)
    ready = [(r, r.hand_in.answers) for r in results if r.hand_in and r.hand_in.answers is not None]
    marks = mark_sheets(
        method, Policy(), [r.task.inputs for r, _sheet in ready], [s for _r, s in ready]
    )
    for (result, _sheet), mark in zip(ready, marks, strict=True):
        result.mark = mark
    flag_shared_mistakes(method, results)
    return Report(title, method, results, leftovers)
