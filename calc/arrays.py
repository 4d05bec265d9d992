"""Comparison and rounding of numbers held in arrays.

A quantity is an array with an entry per variant (or per answer sheet). Yes is 1, no is 0, and
NaN is "no value", so one unsolvable variant never stops the others.
"""

from collections.abc import Iterable, Mapping
from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]
Values = Mapping[str, Array]

# Far above the noise of binary fractions, far below any difference that an engineer means.
NOISE = 1e-9


def within(value: Array, target: Array, share: float | Array) -> Array:
    """Whether value is within this share of target, the edge included."""
    close: Array = np.abs(value - target) <= (share + NOISE) * np.abs(target)
    return close & np.isfinite(target)


def same(a: Array, b: Array) -> Array:
    return within(a, b, 0.0)


def is_among(value: Array, options: Array) -> Array:
    """Per variant: whether the value is in any row of the options."""
    return np.asarray(same(value, options).any(axis=0))


def any_of(truths: Values, names: Iterable[str], count: int) -> Array:
    """Per variant: whether any of these holds. A name with no entry holds nowhere."""
    found = np.zeros(count, dtype=bool)
    for name in names:
        if name in truths:
            found |= truths[name]
    return found


def cheapest(options: Array, cost: Array) -> Array:
    """Per variant: the option in the row of least cost; on a tie, the first."""
    return np.asarray(options[cost.argmin(axis=0), np.arange(options.shape[1])])


def round_half_up(value: Array, decimals: Array | int = 0) -> Array:
    """Round as people do: 22.5 gives 23, and -22.5 gives -23."""
    scale = 10.0**decimals
    rounded: Array = np.sign(value) * np.floor(np.abs(value) * scale + 0.5 + NOISE) / scale
    return rounded


def last_place(value: Array, digits: int) -> Array:
    """The worth of the last of so many significant digits: 0.1 for three digits of 43.1."""
    size = np.where(value == 0, 1.0, np.abs(value))
    place: Array = 10.0 ** (np.floor(np.log10(size) + NOISE) - digits + 1)
    return place


def round_significant(value: Array, digits: int) -> Array:
    place = last_place(value, digits)
    rounded: Array = round_half_up(value / place) * place
    return rounded


def take(values: Values, names: Iterable[str], rows: Array) -> dict[str, Array]:
    """These quantities for some rows only."""
    return {name: values[name][rows] for name in names}


def distinct(columns: Iterable[Array], count: int) -> tuple[Array, Array]:
    """One row for each combination of values that occurs, and each row's place among those."""
    keys = [c if c.dtype.kind == "U" else c.astype(float).view(np.int64) for c in columns]
    keys = [key for key in keys if (key != key[0]).any()]  # By their bits, so NaN equals NaN.
    order = np.lexsort(keys) if keys else np.arange(count)
    is_new = np.arange(count) == 0
    for key in keys:
        ordered = key[order]
        is_new[1:] |= ordered[1:] != ordered[:-1]
    places = np.empty(count, dtype=int)
    places[order] = is_new.cumsum() - 1
    return order[is_new], places


def chunks(count: int, size: int) -> list[slice]:
    return [slice(start, start + size) for start in range(0, count, size)]
