"""Finding values in tables.

A table's column has the shape (table rows, 1) and a quantity the shape (variants,), so a condition
on both covers every row for every variant. Look-ups reduce that to a value per variant, or to NaN
where no row serves.
"""

from collections.abc import Callable

import numpy as np

from calc.arrays import Array, same

_EVERY_ROW = np.ones((1, 1))


def _pick(column: Array, cost: Array, where: Array) -> Array:
    """The column's value in the cheapest row that meets the condition; on a tie, the first."""
    usable = (where == 1) & (np.isfinite(column) & np.isfinite(cost))
    rows = np.where(usable, cost, np.inf).argmin(axis=0)
    found = column[rows, 0] if column.shape[1] == 1 else column[rows, np.arange(len(rows))]
    return np.where(usable.any(axis=0), found, np.nan)


def lookup(column: Array, where: Array) -> Array:
    return _pick(column, _EVERY_ROW, where)


def _finite(column: Array, where: Array) -> Array:
    return np.where((where == 1) & np.isfinite(column), column, np.nan)


def least(column: Array, where: Array = _EVERY_ROW) -> Array:
    return np.asarray(np.fmin.reduce(_finite(column, where)))


def greatest(column: Array, where: Array = _EVERY_ROW) -> Array:
    return np.asarray(np.fmax.reduce(_finite(column, where)))


def closest(column: Array, target: Array, where: Array = _EVERY_ROW) -> Array:
    return _pick(column, np.abs(column - target), where)


def _neighbours(xs: Array, x: Array, rows: Array, *, hold: bool) -> tuple[Array, Array, Array]:
    """Among these rows, the xs on either side of x, and how far it lies from first to second."""
    xs = _finite(xs, rows)
    if hold:
        x = np.minimum(np.maximum(x, np.fmin.reduce(xs)), np.fmax.reduce(xs))
    at = same(xs, x)
    x0 = np.fmax.reduce(np.where((xs < x) | at, xs, np.nan))
    x1 = np.fmin.reduce(np.where((xs > x) | at, xs, np.nan))
    return x0, x1, np.where(x0 == x1, 0.0, (x - x0) / (x1 - x0))


def bracket(
    ys: Array, xs: Array, x: Array, where: Array = _EVERY_ROW, *, hold: bool
) -> tuple[Array, Array, Array]:
    """The cells on either side of x, and how far x lies from the first to the second."""
    rows = (where == 1) & np.isfinite(ys)
    x0, x1, share = _neighbours(xs, x, rows, hold=hold)
    return lookup(ys, rows & (xs == x0)), lookup(ys, rows & (xs == x1)), share


Blend = Callable[[Array, Array, Array], Array]


def linear(y0: Array, y1: Array, share: Array) -> Array:
    value: Array = y0 + (y1 - y0) * share
    return value


def interpolation(blend: Blend = linear, *, hold: bool) -> Callable[..., Array]:
    """Along the first axis, between two readings over the other axes, so a grid may be ragged."""

    def interpolate(ys: Array, xs: Array, x: Array, *rest: Array) -> Array:
        axes, where = (rest[:-1], rest[-1]) if len(rest) % 2 else (rest, _EVERY_ROW)
        if not axes:
            return blend(*bracket(ys, xs, x, where, hold=hold))
        rows = (where == 1) & np.isfinite(ys)
        x0, x1, share = _neighbours(xs, x, rows, hold=hold)
        y0, y1 = (interpolate(ys, *axes, rows & (xs == side)) for side in (x0, x1))
        return blend(y0, y1, share)

    return interpolate
