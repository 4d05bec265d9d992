"""From a score out of 100 to the ECTS letter and the national grade."""

from django.utils.translation import gettext as _

BANDS = (("A", 90), ("B", 82), ("C", 74), ("D", 64), ("E", 60), ("FX", 35), ("F", 0))


def ects(score: float) -> str:
    return next(letter for letter, lowest in BANDS if score >= lowest)


def national(score: float) -> str:
    letter = ects(score)
    if letter == "A":
        return _("excellent")
    if letter in ("B", "C"):
        return _("good")
    return _("satisfactory") if letter in ("D", "E") else _("unsatisfactory")
