"""The promises of docs/marking.md, over every built-in method."""

import numpy as np
import pytest

from grading.samples import work_sheets
from tests import by_hand
from tests.small_methods import mark, mark_all
from tests.worked_examples import DRIVE_PRINTED


@pytest.fixture
def rng():
    return np.random.default_rng(1)


def variants(method, count):
    codes = method.code_rule.codes()
    return [method.code_rule.inputs(codes[n * 37 % len(codes)]) for n in range(count)]


def test_a_thousand_honest_students_lose_nothing(method, rng):
    inputs = variants(method, 1000)
    sheets = work_sheets(method, inputs, rng)
    marks = mark_all(method, inputs, sheets)
    assert {(mark.score, len(mark.flags)) for mark in marks} == {(100, 0)}
    # The simulation would prove little if every student of a variant chose alike.
    assert len({sheet["d"] for sheet in sheets[::100]}) > 1


@pytest.mark.parametrize("digits", [3, 4])
@pytest.mark.parametrize("spare", [0, 1])
def test_students_simulated_without_the_engine_lose_nothing(drive, digits, spare):
    codes = drive.code_rule.codes()
    sheets = [by_hand.work(code, digits, spare) for code in codes]
    marks = mark_all(drive, [drive.code_rule.inputs(code) for code in codes], sheets)
    assert {mark.score for mark in marks} == {100}


@pytest.mark.parametrize("factor", [0.85, 1.3, 3, 0.001])
def test_one_slip_is_one_mistake(method, rng, factor):
    inputs = variants(method, 8)
    for step in method.steps:
        if step.kind == "formula":
            sheets = work_sheets(method, inputs, rng, {step.id: lambda right, _: right * factor})
            for sheet, found in zip(sheets, mark_all(method, inputs, sheets), strict=True):
                # No factor makes a right zero wrong.
                assert found.having("wrong") == ([step.id] if sheet[step.id] else [])
                assert found.having("missing") == found.flags == []
                assert {found.steps[name].related for name in found.having("carried")} <= {step.id}


def test_a_sheet_from_any_other_variant_is_flagged_with_its_code(method, rng):
    codes = method.code_rule.codes()
    inputs = [method.code_rule.inputs(code) for code in codes]
    sheets = work_sheets(method, inputs, rng)
    # Neighbours, which share a digit and are the hardest to tell, and far variants.
    pairs = [(a, (a + shift) % len(codes)) for a in range(len(codes)) for shift in (1, 10, 33, 58)]
    marks = mark_all(method, [inputs[own] for own, _ in pairs], [sheets[b] for _, b in pairs])
    for (_, other), found in zip(pairs, marks, strict=True):
        assert [(f["kind"], f["code"]) for f in found.flags] == [("other_variant", codes[other])]
        assert found.having("carried") == []
    apart = [all(x != y for x, y in zip(codes[a], codes[b], strict=True)) for a, b in pairs]
    assert max(found.score for found, far in zip(marks, apart, strict=True) if far) < 50


def test_the_worked_example_handed_in_for_a_variant_is_flagged(method, rng):
    inputs = variants(method, 100)
    for found in mark_all(method, inputs, work_sheets(method, [method.example] * 100, rng)):
        assert [flag["kind"] for flag in found.flags] == ["worked_example"]
        assert found.having("carried") == []


@pytest.mark.parametrize("filling", ["zeros", "ones", "random"])
def test_nonsense_scores_under_ten(method, rng, filling):
    draw = {"zeros": lambda: 0, "ones": lambda: 1, "random": lambda: rng.uniform(0, 1000)}[filling]
    sheets = [{step.id: draw() for step in method.steps} for _ in range(100)]
    marks = mark_all(method, variants(method, 100), sheets)
    assert max(found.score for found in marks) < 10
    assert not any(found.flags for found in marks)


def test_the_manuals_printed_figures_have_one_wrong_step(drive):
    found = mark(drive, DRIVE_PRINTED)
    assert found.having("wrong") == ["P_req"]
    assert len(found.having("correct")) == 92
    assert found.flags == []


def test_a_sheets_mark_does_not_depend_on_its_neighbours(method, rng):
    inputs = variants(method, 12)
    sheets = [
        {
            name: value * rng.choice([1, 1, 1, 1.2])
            for name, value in sheet.items()
            if rng.random() < 0.7
        }
        for sheet in work_sheets(method, inputs, rng)
    ]
    alone = [mark_all(method, [a], [b])[0] for a, b in zip(inputs, sheets, strict=True)]
    together = mark_all(method, inputs, sheets)
    assert [found.score for found in together] == [found.score for found in alone]
