import csv

import pytest

from analysis.model.grades import material_from_grade
from analysis.model.materials import Family
from analysis.model.notes import InputError
from ifc_bridge.names import hints_in, material_named, material_of_element_named

NAMES = {
    "concrete": "Calcestruzzo armato; C.A.; CLS gettato in opera; Conglomerato cementizio; Cemento armato; Stahlbeton; "
    "Ortbeton; Concrete, Cast-in-Place gray; Precast Concrete; Reinforced concrete; Béton armé; Béton banché; "
    "Hormigón armado; Hormigón in situ; Gewapend beton; Prefab beton; Spannbeton; Betão armado; Żelbet",
    "masonry": "Muratura in mattoni pieni; Blocchi in laterizio porizzato; Poroton; Tufo; Pietrame; Gasbeton; "
    "Calcestruzzo aerato autoclavato; Blocchi di calcestruzzo; Porenbeton; Kalksandstein; Mauerwerk; Hochlochziegel; "
    "Concrete Masonry Units; Concrete block; Brick, Common; Parpaing; Béton cellulaire; Maçonnerie de briques; "
    "Fábrica de ladrillo; Bloque de hormigón; Mampostería; Kalkzandsteen; Metselwerk; Cellenbeton",
    "steel": "Acciaio da carpenteria; Baustahl; Structural steel; Metal - Steel - 345 MPa; Acier; Acero laminado; "
    "Constructiestaal; S355JR; Fe 430",
    "timber": "Legno lamellare; Abete; X-LAM; Brettschichtholz; KVH Fichte; Glulam; Softwood, Lumber; "
    "Bois lamellé-collé; Madera laminada; Vurenhout; GL28h",
    "non-structural": "Massetto; Sabbia e Calcestruzzo; Massetto in calcestruzzo alleggerito; Intonaco di cemento; "
    "Cartongesso; Lana di roccia; Fibra di legno; Guaina bituminosa; Gres porcellanato; Tegole in laterizio; Parquet; "
    "Zementestrich; Betondachstein; Holzfaserdämmung; Gipskarton; Concrete screed; Concrete paving; Cement render; "
    "Wood flooring; Glass; Chape béton; Laine de verre; Enduit ciment; Mortero de cemento; Aislamiento; Yeso; "
    "Cementdekvloer; Isolatie; Betontegels",
    "unknown": "Default; <Unnamed>; Material 12; Generic; RAL 9010",
}


@pytest.mark.parametrize("family", NAMES)
def test_names_in_six_languages(family):
    found = {name: material_named(name).family for name in NAMES[family].split("; ")}
    assert {name: other for name, other in found.items() if other != family} == {}


def test_the_names_of_the_public_models(shared):
    with (shared / "ifc" / "material_names.csv").open(encoding="utf-8", newline="") as file:
        rows = [(row["family"], material_named(row["name"]).family) for row in csv.DictReader(file)]
    known = [label == found for label, found in rows if label != "unknown"]
    assert sum(known) >= 0.95 * len(known) > 0
    assert (Family.NON_STRUCTURAL, Family.CONCRETE) not in rows


# Ecm from NTC 2018 [11.2.5], fck = 0.83 Rck from [11.2.1]; timber moduli from EN 338 and EN 14080.
@pytest.mark.parametrize(
    ("name", "strength", "modulus"),
    [
        ("Beton C25/30 XC2", 25, 31_476),
        ("cls_c32-40", 32, 33_346),
        ("Calcestruzzo Rck 30", 24.9, 31_447),
        ("Calcestruzzo Rck 300", 24.9, 31_447),
        ("Hormigón HA-30", 30, 32_837),
        ("Acciaio S275JR", 275, 210_000),
        ("Legno GL24h", 24, 11_500),
        ("Holz C24", 24, 11_000),
        ("Muratura 4,5 MPa", 4.5, 4_500),
    ],
)
def test_grades_in_names(name, strength, modulus):
    material = material_named(name)
    assert (material.strength, material.elastic_modulus) == pytest.approx((strength * 1e3, modulus * 1e3), rel=1e-4)
    assert not material.strength_assumed


@pytest.mark.parametrize(
    "name", ["Calcestruzzo", "Beton 2400", "Concrete 30x50", "Stahlbeton 25 cm", "Acciaio", "Legno 24"]
)
def test_a_number_that_is_no_grade_leaves_the_strength_assumed(name):
    assert material_named(name).strength_assumed


def test_element_names():
    assert material_of_element_named("Column C24") is None
    assert material_of_element_named("Muro in c.a. 30 cm intonacato").family is Family.CONCRETE
    assert "screed" in hints_in("Massetto 8 cm")
    assert "insulation" not in hints_in("Concrete wall with insulation")


def test_a_material_that_a_user_types():
    assert material_from_grade("rck 35").strength == pytest.approx(29_050)
    assert material_from_grade("Muratura").strength_assumed
    with pytest.raises(InputError, match="C25/30"):
        material_from_grade("strong stuff")
