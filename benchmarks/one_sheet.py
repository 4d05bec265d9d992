"""Marking sheets one at a time, as a server's jobs do, against marking them together."""

from functools import partial

import numpy as np

from benchmarks import group, timing
from benchmarks.marking import mark
from calc import methods

SHEETS = 100


def compare(name: str) -> None:
    method, rng = methods.load(name), np.random.default_rng(0)
    variants = group.drawn_variants(method, SHEETS, rng)
    sheets = [group.typed(method, s, rng) for s in group.worked_sheets(method, variants, rng)]
    alone = [
        timing.cpu_seconds(partial(mark, method, [variant], [sheet]))
        for variant, sheet in zip(variants, sheets, strict=True)
    ]
    together = timing.cpu_seconds(partial(mark, methods.load(name), variants, sheets))
    timing.show(f"{name}, one sheet, median", float(np.median(alone)))
    timing.show(f"{name}, one sheet, 95th percentile", float(np.percentile(alone, 95)))
    timing.show(f"{name}, all one by one", sum(alone))
    timing.show(f"{name}, all together", together)
    print(f"Ratio: {sum(alone) / together:.1f} (no target)")


def main() -> None:
    print(f"{SHEETS} sheets: {group.DESCRIPTION}")
    compare("switch-drive")
    compare("intermediate-shaft")
    timing.show_hardware()


if __name__ == "__main__":
    main()
