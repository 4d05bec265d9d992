"""The switch drive worked in plain Python from the manual, with nothing of the engine in it."""

from math import floor, hypot, pi, radians, tan

FORCE = [1800, 3750, 1700, 830, 3750, 1590, 1850, 1700, 1950, 1550]
SPEED = [0.075, 0.044, 0.065, 0.067, 0.071, 0.052, 0.044, 0.049, 0.07, 0.088]
SHEAR = [12, 15, 17, 20, 10, 13, 18, 14, 16, 19]
TEETH = {
    1: [14, 15, 14, 14, 14, 15, 14, 14, 15, 14],
    2: [67, 68, 69, 67, 70, 69, 67, 68, 68, 67],
    3: [15, 14, 15, 15, 14, 14, 14, 14, 15, 14],
    4: [62, 62, 61, 61, 61, 62, 60, 60, 62, 61],
    5: [15, 15, 15, 15, 16, 15, 15, 15, 14, 15],
    6: [54, 53, 53, 54, 52, 52, 52, 51, 53, 51],
}
MOTORS = {100: [1300], 150: [850, 950, 1000], 200: [1250], 250: [1350, 1460, 1700]}
MOTORS |= {300: [850], 500: [1370], 600: [2850]}
SIZES = [9.5, 10, 10.5, 11, 11.5, *range(12, 23), 24, 25, 26, 28]
BEARINGS = {
    5: (5, 1480), 6: (6, 2170), 7: (7, 3250), 8: (8, 3330), 9: (8, 4620), 10: (9, 5900),
    12: (10, 6890), 15: (11, 7800), 17: (12, 9560), 20: (14, 12700),
}  # fmt: skip
# Up to this diameter: b, h, t1, t2 and the shortest length.
KEYS = {
    10: (3, 3, 1.8, 1.4, 6), 12: (4, 4, 2.5, 1.8, 8), 17: (5, 5, 3, 2.3, 10),
    22: (6, 6, 3.5, 2.8, 14), 30: (8, 7, 4, 3.3, 18),
}  # fmt: skip


class Paper(dict):
    """Remembers each value as the student writes it, and gives that back to work on from."""

    def __init__(self, digits, slips):
        super().__init__()
        self.digits, self.slips = digits, slips

    def take(self, name, value):
        self[name] = self.slips[name](value) if name in self.slips else value
        return self[name]

    def __call__(self, name, value):
        self[name] = float(f"{self.take(name, value):.{self.digits}g}")
        return self[name]


def work(code, digits=15, spare=0, **slips):
    """The sheet of a student who takes the usual choices, and a shaft `spare` sizes larger."""
    w = Paper(digits, slips)
    z = {gear: teeth[int(code[0])] for gear, teeth in TEETH.items()}
    force, speed, shear = (table[int(code[1])] for table in (FORCE, SPEED, SHEAR))
    _drive(w, z, force, speed, pi if digits > 4 else 3.14)
    _gears(w, z)
    w("d_min", 1000 * (w["T2"] / (0.2 * shear * 1e6)) ** (1 / 3))
    sizes = [size for size in SIZES if size >= w["d_min"]]
    first = next(i for i, size in enumerate(sizes) if _shaft(_clean_copy(w), size))
    _shaft(w, sizes[first + spare])
    _bearing_and_key(w)
    return dict(w)


def _clean_copy(w):
    copy = Paper(w.digits, {})
    copy.update(w)
    return copy


def _drive(w, z, force, speed, pi):
    w("P_req", force * speed / w("eta", 0.96 * 0.96 * 0.96 * 0.62))
    w("n7_req", 30 * w("omega7_req", speed / (w("r7", 35) / 1000)) / pi)
    u = [w(f"u{i}{i + 1}", z[i + 1] / z[i]) for i in (1, 3, 5)]
    w("n_req", w["n7_req"] * w("u_total", u[0] * u[1] * u[2]))
    power = w.take("P_motor", min(p for p in MOTORS if p * 1.05 >= w["P_req"]))
    n1 = w.take("n1", min(MOTORS[power], key=lambda n: abs(n - w["n_req"])))
    w("n7", w("n4", w("n2", n1 / u[0]) / u[1]) / u[2])
    w("v_max", w("omega7", pi * w["n7"] / 30) * w["r7"])
    w("t_throw", 154 / w("v_mean", w["v_max"] / 2))
    torque = w("T1", 9560 * power / 1000 / n1)
    for name, ratio in zip(("T2", "T3", "T4"), u, strict=True):
        torque = w(name, torque * ratio * 0.96)
    w("T_clutch", w["T3"] * w.take("beta", 1.5))
    w("F_actual", w["T4"] * 0.62 / (w["r7"] / 1000))


def _gears(w, z):
    for i, module, psi in ((1, 1.5, 0.3), (3, 2, 0.3), (5, 3, 0.2)):
        radii = [w(f"r{gear}", module * z[gear] / 2) for gear in (i, i + 1)]
        distance = w(f"a{i}{i + 1}", sum(radii))
        w(f"psi_bd{i}", 0.5 * psi * (w[f"u{i}{i + 1}"] + 1))
        w.take(f"b{i}", w.take(f"b{i + 1}", floor(round(psi * distance, 6) + 0.5)) + 6)
    w("b7", 0.7 * 2 * w["r7"])
    for gear, module, x in ((2, 1.5, -0.3), (3, 2, 0.3)):
        w(f"da{gear}", module * (z[gear] + 2 + 2 * x))
        w(f"df{gear}", module * (z[gear] - 2.5 + 2 * x))
        w(f"d{gear}", 2 * w[f"r{gear}"])
    w("rf3", w["df3"] / 2)


def _shaft(w, size):
    d = w.take("d", size)
    bores = [bore for bore in BEARINGS if d - 8 <= bore <= d - 4]
    width, rating = BEARINGS[w.take("d_bearing", max(bores))]
    width, _ = w.take("B", width), w.take("C", rating)
    l1 = w.take("l1", d)
    w("l_collar", l1 - w("l_journal", width + 1))
    w("l_seat", l1 + w["b2"] - w["l_journal"])
    span = w("span", w("l_shaft", 2 * l1 + w["b3"] + w["b2"]) - width - 2)
    ac, db = w("AC", l1 + (w["b2"] - width) / 2 - 1), w("DB", l1 + (w["b3"] - width) / 2 - 1)
    ad, cb = w("AD", span - db), w("CB", span - ac)
    ft2, ft3 = (w(f"Ft{gear}", 2 * w["T2"] / (2 * w[f"r{gear}"] / 1000)) for gear in (2, 3))
    fr2, fr3 = w("Fr2", ft2 * tan(radians(20))), w("Fr3", ft3 * tan(radians(20)))
    for plane, at_c, at_d, sign in (("v", ft2, ft3, 1), ("h", -fr2, fr3, -1)):
        w(f"MD_{plane}", sign * w(f"RB_{plane}", (at_c * ac + at_d * ad) / span) * db / 1000)
        w(f"MC_{plane}", sign * w(f"RA_{plane}", (at_c * cb + at_d * db) / span) * ac / 1000)
    w("M_eq", max(hypot(w[f"M{at}_v"], w[f"M{at}_h"], w["T2"]) for at in "CD"))
    return w.take("strength_ok", w("sigma_eq", w["M_eq"] / (0.1 * (d / 1000) ** 3) / 1e6) <= 50)


def _bearing_and_key(w):
    load = w("Fr_bearing", max(hypot(w[f"R{at}_v"], w[f"R{at}_h"]) for at in "AB"))
    w("L10h", w("L10", (w["C"] / w("P_eq", load * 1.2)) ** 3) * 1e6 / 60 / w["n2"])
    *sizes, shortest = next(key for upto, key in KEYS.items() if w["d"] <= upto)
    for name, size in zip(("key_b", "key_h", "key_t1", "key_t2"), sizes, strict=True):
        w.take(name, size)
    least = w("key_l_work", 4 * w["T2"] * 1000 / (w["d"] * w["key_h"] * 100)) + w["key_b"]
    length = w.take("key_l", next(n for n in range(shortest, 24, 2) if n >= least))
    w("key_offset", (w["b2"] - length) / 2)
