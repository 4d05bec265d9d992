"""The manuals' worked examples.

Each row is a step's id, its unit, its value recomputed with true π and no rounding, and the figure
printed in the manual. The recomputed values come from a separate, model-written program.
The examples of the other methods are in examples/, with the rows to be pinned marked.
"""

import csv
from pathlib import Path

FOLDER = Path(__file__).parent / "examples"


def example(name):
    """Each row of a file in examples/, by id, with its figures as numbers."""

    def figure(text):
        try:
            return float({"yes": 1, "no": 0}.get(text, text))
        except ValueError:
            return text

    with (FOLDER / f"{name}.csv").open(encoding="utf-8") as file:
        return {
            row["id"]: row | {"value": figure(row["value"]), "printed": figure(row["printed"])}
            for row in csv.DictReader(file)
        }


DRIVE_INPUTS = {
    "F_gate": 2180,
    "v_gate": 0.15,
    "tau_allow": 19,
    "z1": 16,
    "z2": 74,
    "z3": 14,
    "z4": 62,
    "z5": 17,
    "z6": 58,
}
DRIVE_PINS = {"key_l": 12}
DRIVE = [
    ("eta", "", 0.548536, 0.549),
    ("P_req", "W", 596.132, 295.63),
    ("r7", "mm", 35, 35),
    ("omega7_req", "rad/s", 4.28571, 4.286),
    ("n7_req", "rpm", 40.9256, 40.95),
    ("u12", "", 4.625, 4.625),
    ("u34", "", 4.42857, 4.429),
    ("u56", "", 3.41176, 3.412),
    ("u_total", "", 69.8803, 69.892),
    ("n_req", "rpm", 2859.89, 2862.08),
    ("P_motor", "W", 600, 600),
    ("n1", "rpm", 2850, 2850),
    ("n2", "rpm", 616.216, 616.22),
    ("n4", "rpm", 139.146, 139.13),
    ("n7", "rpm", 40.7841, 40.78),
    ("omega7", "rad/s", 4.2709, 4.268),
    ("v_max", "mm/s", 149.481, 149.38),
    ("v_mean", "mm/s", 74.7407, 74.69),
    ("t_throw", "s", 2.06046, 2.06),
    ("T1", "N*m", 2.01263, 2.013),
    ("T2", "N*m", 8.93608, 8.938),
    ("T3", "N*m", 37.9911, 38),
    ("T4", "N*m", 124.432, 124.47),
    ("beta", "", 1.5, 1.5),
    ("T_clutch", "N*m", 56.9867, 57),
    ("F_actual", "N", 2204.23, 2205),
    ("r1", "mm", 12, 12),
    ("r2", "mm", 55.5, 55.5),
    ("r3", "mm", 14, 14),
    ("r4", "mm", 62, 62),
    ("r5", "mm", 25.5, 25.5),
    ("r6", "mm", 87, 87),
    ("a12", "mm", 67.5, 67.5),
    ("a34", "mm", 76, 76),
    ("a56", "mm", 112.5, 112.5),
    ("psi_bd1", "", 0.84375, 0.844),
    ("psi_bd3", "", 0.814286, 0.814),
    ("psi_bd5", "", 0.441176, 0.441),
    ("b2", "mm", 20, 20),
    ("b4", "mm", 23, 23),
    ("b6", "mm", 23, 23),
    ("b1", "mm", 26, 26),
    ("b3", "mm", 29, 29),
    ("b5", "mm", 29, 29),
    ("b7", "mm", 49, 49),
    ("da2", "mm", 113.1, 113.1),
    ("da3", "mm", 33.2, 33.2),
    ("df2", "mm", 106.35, 106.35),
    ("df3", "mm", 24.2, 24.2),
    ("d_min", "mm", 13.298, 13.3),
    ("d", "mm", 15, 15),
    ("d_bearing", "mm", 10, 10),
    ("B", "mm", 9, 9),
    ("C", "N", 5900, 5900),
    ("l_journal", "mm", 10, 10),
    ("l1", "mm", 15, 15),
    ("l_shaft", "mm", 79, 79),
    ("AC", "mm", 19.5, 19.5),
    ("DB", "mm", 24, 24),
    ("span", "mm", 68, 68),
    ("AD", "mm", 44, 44),
    ("CB", "mm", 48.5, 48.5),
    ("Ft2", "N", 161.011, 161.045),
    ("Ft3", "N", 638.292, 638.43),
    ("Fr2", "N", 58.603, 58.616),
    ("Fr3", "N", 232.319, 232.37),
    ("RB_v", "N", 459.184, 459.284),
    ("RA_v", "N", 340.118, 340.191),
    ("RB_h", "N", 133.519, 133.548),
    ("RA_h", "N", 40.1973, 40.206),
    ("MC_v", "N*m", 6.6323, 6.634),
    ("MC_h", "N*m", -0.783846, -0.784),
    ("MD_v", "N*m", 11.0204, 11.023),
    ("MD_h", "N*m", -3.20445, -3.205),
    ("M_eq", "N*m", 14.5455, 14.549),
    ("sigma_eq", "MPa", 43.0978, 43.11),
    ("strength_ok", "", True, True),
    ("Fr_bearing", "N", 478.203, 478.3),
    ("P_eq", "N", 573.843, 574),
    ("L10", "Mrev", 1086.87, 1086),
    ("L10h", "h", 29396.3, 29372.6),
    ("key_b", "mm", 5, 5),
    ("key_h", "mm", 5, 5),
    ("key_l_work", "mm", 4.76591, 4.77),
    ("key_l", "mm", 12, 12),
    ("key_offset", "mm", 4, 4),
    # Section 2.7 prints these without rounding.
    ("l_collar", "mm", 5, 5),
    ("l_seat", "mm", 25, 25),
    ("d2", "mm", 111, 111),
    ("d3", "mm", 28, 28),
    ("rf3", "mm", 12.1, 12.1),
    ("key_t1", "mm", 3, 3),
    ("key_t2", "mm", 2.3, 2.3),
]

AXLE_INPUTS = {"F1": 10, "F2": -2, "l1": 0.5, "l2": 1, "l3": 0.5, "sigma_allow": 100}
AXLE_PINS = {}
AXLE = [
    ("RB", "kN", 1, 1),
    ("RA", "kN", 7, 7),
    ("MC", "kN*m", 3.5, 3.5),
    ("MD", "kN*m", 0.5, 0.5),
    ("M_max", "kN*m", 3.5, 3.5),
    ("d_min", "mm", 70.473, None),
    ("d", "mm", 71, 71),
]

DRIVE_VALUES = {name: value for name, _, value, _ in DRIVE}
DRIVE_PRINTED = {name: printed for name, _, _, printed in DRIVE}
