"""Every step of all intermediate-shaft variants, against PyNite on one plane of each."""

import numpy as np
from Pynite import FEModel3D  # type: ignore[import-untyped]

from benchmarks import timing
from calc import methods
from calc.arrays import Values
from calc.method import Method
from calc.solver import solve


def solve_all(method: Method) -> Values:
    codes = method.code_rule.codes()
    return solve(method, [method.code_rule.inputs(code) for code in codes], codes)


def deflection(v: dict[str, float]) -> float:
    """Under the wheel, in the horizontal plane. The dense solver is the faster for four nodes."""
    model = FEModel3D()
    model.add_material("steel", v["E"], v["G"], 0.3, 0)
    model.add_section("round", v["A"], v["J"], v["J"], 2 * v["J"])
    for node, x in zip("ACDB", (0, v["l1"], v["l1"] + v["l2"], v["span"]), strict=True):
        model.add_node(node, x, 0, 0)
    model.add_member("shaft", "A", "B", "steel", "round")
    model.def_support("A", True, True, True, True, False, False)
    model.def_support("B", False, True, True, False, False, False)
    model.add_node_load("C", "FY", v["Ft2"])
    model.add_node_load("D", "FY", v["Ft1"])
    model.analyze_linear(check_stability=False, sparse=False)
    return float(model.nodes["C"].DY["Combo 1"])


def main() -> None:
    method = methods.load("intermediate-shaft")
    values = solve_all(method)
    names = ("E", "G", "A", "J", "l1", "l2", "span", "Ft1", "Ft2")
    shafts = [{n: float(values[n][row]) for n in names} for row in range(method.code_rule.count)]
    if not np.allclose([deflection(shaft) for shaft in shafts], values["fC_h"], atol=0):
        raise SystemExit("PyNite and Shyfr disagree, so their times cannot be compared")
    # A method for each round, so that none profits from what an earlier one has cached.
    fresh = [methods.load(method.name) for _ in range(5)]
    theirs, ours = timing.medians(
        lambda: [deflection(shaft) for shaft in shafts],
        lambda: solve_all(fresh.pop()),
        rounds=len(fresh),
    )
    print(f"{len(shafts):,} {method.name} variants")
    timing.show("PyNite, one plane of each", theirs)
    timing.show(f"Shyfr, all {len(method.steps)} steps of each", ours)
    timing.show_target("Times faster", theirs / ours, least=10)
    timing.show_hardware()


if __name__ == "__main__":
    main()
