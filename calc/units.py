"""Units as methods declare them and as students type them, in English, Ukrainian and Russian.

General libraries read 1 rpm as 6.28/min and know no Cyrillic, hence this small table. Energy and
power are kinds of their own, so that joules are never taken for a torque.
"""

import itertools
import math
import re
import unicodedata
from collections import Counter
from dataclasses import dataclass
from functools import lru_cache

from calc.errors import InputError


class UnitError(InputError):
    """The text is not a unit."""


class WrongKindError(UnitError):
    """The text is a unit of another kind of quantity."""


@dataclass(frozen=True)
class Unit:
    factor: float = 1.0
    kind: frozenset[tuple[str, int]] = frozenset()

    def times(self, other: "Unit", power: int = 1) -> "Unit":
        kind = Counter(dict(self.kind))
        kind.update({base: exponent * power for base, exponent in other.kind})
        return Unit(self.factor * other.factor**power, frozenset(p for p in kind.items() if p[1]))


def _unit(factor: float, **kind: int) -> Unit:
    return Unit(factor, frozenset(kind.items()))


KGF = 9.80665
TURN = 2 * math.pi

_PREFIXES = {"u": "μ u мк", "m": "m м", "c": "c с", "d": "d д", "k": "k к", "M": "M М", "G": "G Г"}
_SCALES = {"u": 1e-6, "m": 1e-3, "c": 1e-2, "d": 0.1, "k": 1e3, "M": 1e6, "G": 1e9}

# Spellings, the unit, and the prefixes that it takes.
_TABLE: list[tuple[str, Unit, str]] = [
    ("m м", _unit(1, length=1), "umcdk"),
    ("metre metres meter meters метр метри метра метрів метров", _unit(1, length=1), ""),
    ("міліметрів миллиметров millimetres millimeters", _unit(1e-3, length=1), ""),
    ("N Н", _unit(1, force=1), "mkM"),
    ("newton newtons ньютон ньютони ньютона ньютонів ньютонов", _unit(1, force=1), ""),
    ("kgf кгс kg кг", _unit(KGF, force=1), ""),
    ("tf тс", _unit(1000 * KGF, force=1), ""),
    ("Pa Па", _unit(1, force=1, length=-2), "kMG"),
    ("bar бар", _unit(1e5, force=1, length=-2), ""),
    ("W Вт watt watts ват ватт", _unit(1, power=1), "mkM"),
    ("J Дж", _unit(1, energy=1), "kM"),
    ("g г", _unit(1e-3, mass=1), "k"),
    ("t т", _unit(1e3, mass=1), ""),
    ("s с", _unit(1, time=1), "m"),
    ("sec second seconds сек секунд секунди секунды", _unit(1, time=1), ""),
    ("min minute minutes хв хвил хвилин мин минут", _unit(60, time=1), ""),
    ("h hr hrs hour hours год годин години ч час часа часов", _unit(3600, time=1), ""),
    ("rad radian radians рад радіан радиан", _unit(1, angle=1), "m"),
    ("deg degree degrees ° град градусів градусов", _unit(TURN / 360, angle=1), ""),
    ("rev revs revolutions r об обертів оборотов", _unit(TURN, angle=1), ""),
    ("Mrev", _unit(1e6 * TURN, angle=1), ""),
    ("rpm", _unit(TURN / 60, angle=1, time=-1), ""),
    ("rps Hz Гц", _unit(TURN, angle=1, time=-1), ""),
    ("%", _unit(0.01), ""),
    ("million mln млн", _unit(1e6), ""),
    ("thousand тис тыс", _unit(1e3), ""),
]


def _index() -> dict[str, dict[Unit, set[str]]]:
    """For each spelling in lower case: its meanings, each with its properly cased spellings."""
    index: dict[str, dict[Unit, set[str]]] = {}
    for spellings, unit, prefixes in _TABLE:
        forms = [("", 1.0)] + [(s, _SCALES[p]) for p in prefixes for s in _PREFIXES[p].split()]
        for (prefix, scale), base in itertools.product(forms, spellings.split()):
            meanings = index.setdefault((prefix + base).lower(), {})
            meanings.setdefault(Unit(unit.factor * scale, unit.kind), set()).add(prefix + base)
    return index


_INDEX = _index()
_FORCE, _LENGTH = frozenset({("force", 1)}), frozenset({("length", 1)})
_LATIN, _CYRILLIC = "ABCEHKMOPTXacekmopxyi", "АВСЕНКМОРТХасекморхуі"
_RAISED, _LEVEL = "⁰¹²³⁴⁵⁶⁷⁸⁹⁻⁺", "0123456789-+"
_FACTOR = re.compile(r"\s*([*/.]*)\s*([^\W\d_]+|[%°])\.?(?:\s*\^?\s*\(?(-?[1-9])\)?(?!\d))?")


def plain_spelling(text: str) -> str:
    """Typographic signs as keyboard ones. Powers go first, or 10⁵ would become 105."""
    if text.isascii():
        return " ".join(text.replace("**", "^").split())
    lower = str.maketrans(_RAISED, _LEVEL)
    text = re.sub(f"[{_RAISED}]+", lambda raised: "^" + raised[0].translate(lower), text)
    text = re.sub("[−–—‐‑‒]", "-", text.replace("º", "°").replace("**", "^"))
    text = re.sub("[·⋅∙•×∗]", "*", text)
    text = re.sub("[\u200b-\u200f\u202a-\u202e\u2060\ufeff\xad]", "", text)
    return " ".join(unicodedata.normalize("NFKC", text).split())


def _atom(word: str) -> list[Unit]:
    meanings = _INDEX.get(word.lower(), {})
    if len({unit.kind for unit in meanings}) < len(meanings):
        # Only the case of the prefix tells mN from MN.
        return [u for u, cased in meanings.items() if word[0] in {c[0] for c in cased}]
    return list(meanings)


def _word(word: str) -> list[Unit]:
    """What one run of letters can mean: a unit, or a force and a length run together."""
    spellings = [word, word.translate(str.maketrans(_LATIN, _CYRILLIC))]
    if re.search("[A-Za-z]", word):
        spellings.append(word.translate(str.maketrans(_CYRILLIC, _LATIN)))
    found = [unit for spelling in spellings for unit in _atom(spelling)]
    for spelling, cut in itertools.product(spellings, range(1, min(len(word), 5))):
        for left, right in itertools.product(_atom(spelling[:cut]), _atom(spelling[cut:])):
            if (left.kind, right.kind) == (_FORCE, _LENGTH):
                found.append(left.times(right))
    return list(dict.fromkeys(found))


@lru_cache(maxsize=4096)
def _meanings(text: str) -> tuple[Unit, ...]:
    rest = plain_spelling(text).strip("[], ")
    if rest.startswith("(") and rest.endswith(")"):
        rest = rest[1:-1]
    rest = re.sub(r"^1\s*(?=/)", "", rest)
    rest = re.sub(r"(?<=[^\W\d])(?:-| [xх] )(?=[^\W\d])", "*", rest)
    rest = re.sub(r"(?i)\bper\b", "/", rest)
    meanings = [Unit()]
    for _ in range(5):
        if not rest:
            return tuple(meanings)
        match = _FACTOR.match(rest)
        if match is None or not (units := _word(match[2])):
            break
        power = int(match[3] or 1) * (-1 if "/" in match[1] else 1)
        meanings = [so_far.times(unit, power) for so_far in meanings for unit in units]
        rest = rest[match.end() :]
    raise UnitError(f"“{text}” is not a unit that Shyfr knows")


@lru_cache(maxsize=4096)
def declared(text: str) -> Unit:
    """The unit of a step. Students write kg for kgf, but in a method it is a mass."""
    meanings = _meanings(text)
    return next((u for u in meanings if any(base == "mass" for base, _ in u.kind)), meanings[0])


@lru_cache(maxsize=4096)
def conversion(typed: str, target: str) -> float:
    """What to multiply a value in the typed unit by, to have it in the target unit."""
    wanted = declared(target)
    for unit in _meanings(typed):
        if unit.kind == wanted.kind:
            return unit.factor / wanted.factor
        # Manuals write rpm as min⁻¹ and rad/s as s⁻¹. Across the two it would be a guess.
        for angle in (1.0, TURN):
            turning = unit.times(_unit(angle, angle=1))
            same_size = math.isclose(turning.factor, wanted.factor)
            if unit.kind and turning.kind == wanted.kind and same_size:
                return 1.0
    raise WrongKindError(f"“{typed}” does not convert to “{target}”")


_UKRAINIAN = {
    "m": "м", "mm": "мм", "cm": "см", "um": "мкм", "km": "км", "N": "Н", "kN": "кН", "MN": "МН",
    "kgf": "кгс", "tf": "тс", "Pa": "Па", "kPa": "кПа", "MPa": "МПа", "GPa": "ГПа", "W": "Вт",
    "kW": "кВт", "J": "Дж", "kJ": "кДж", "kg": "кг", "g": "г", "t": "т", "s": "с", "min": "хв",
    "h": "год", "rad": "рад", "rev": "об", "Mrev": "млн об", "rpm": "об/хв", "Hz": "Гц",
}  # fmt: skip


@lru_cache(maxsize=1024)
def display(unit: str, language: str) -> str:
    """A declared unit as it is printed: N*m as N·m or Н·м."""
    names = {"deg": "°"} | (_UKRAINIAN if language == "uk" else {"um": "µm"})
    text = re.sub("[A-Za-z]+", lambda word: names.get(word[0], word[0]), unit)
    raised = str.maketrans(_LEVEL, _RAISED)
    return re.sub(r"\^(-?\d)", lambda power: power[1].translate(raised), text).replace("*", "·")
