from collections import Counter

import pytest

from calc import methods, questions
from calc.errors import MethodError
from calc.schema import Topic


@pytest.mark.parametrize("name", questions.builtin_names())
def test_a_bank_is_in_both_languages_with_distinct_options(name):
    topic = Topic.model_validate(questions.builtin_data(name))
    assert len(topic.questions) >= 4
    assert all(text.en and text.uk for text in (*topic.defence, *(q.text for q in topic.questions)))
    for question in topic.questions:
        options = [question.right, *question.wrong]
        assert len({o.get("en") for o in options}) == len({o.get("uk") for o in options}) == 4


def test_every_section_has_questions_for_the_defence(method):
    for section, steps in method.by_section():
        [(found, texts)] = questions.for_defence(method, [steps[0].id], "seed")
        assert (found, len(texts)) == (section, 2)
    assert questions.for_defence(method, [], "seed") == []


def test_each_student_gets_a_draw_of_their_own_that_never_changes():
    method = methods.load("intermediate-shaft", questions=5)
    draws = [questions.draw(method, f"student {n}") for n in range(200)]
    right = {q.text: q.right for topic in method.topics.values() for q in topic.questions}
    assert draws[0] == questions.draw(method, "student 0")
    assert len(set(draws)) == 200
    assert all(len({q.text for q in draw}) == 5 for draw in draws)
    assert all(q.options[q.right - 1] == right[q.text] for draw in draws for q in draw)
    places = Counter(q.right for draw in draws for q in draw)
    assert all(200 < places[place] < 300 for place in (1, 2, 3, 4))


def test_questions_come_only_from_the_sections_that_are_set():
    method = methods.load("axle", questions=6, without=["diameter"])
    bending = {question.text for question in method.topics["bending"].questions}
    assert {question.text for question in questions.draw(method, "seed")} == bending
    with pytest.raises(MethodError, match="7 questions are asked for, and its topics have 6"):
        methods.load("axle", questions=7, without=["diameter"])
