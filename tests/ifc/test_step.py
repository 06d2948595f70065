"""Strings and comments hold no ids and no derived values, whatever they look like."""

import pytest

from ifc_bridge import step

TEXT = "DATA;\n#1=A('#70 * \\S\\' it''s',*,#2);\n/* #80 ' * */\n#2=B(*,'*');\nENDSEC;\nEND-ISO-10303-21;\n"


def test_ids_are_those_outside_strings_and_comments():
    assert step.highest_id(TEXT) == 2
    assert step.highest_id(TEXT.replace("#2)", "#90)")) == 90
    assert step.ids_other_than([1, 2], TEXT) == set()
    assert step.ids_other_than([1, 70, 80], TEXT) == {2}


def test_only_a_bare_star_is_unset():
    assert step.without_derived(TEXT) == TEXT.replace(",*,", ",$,").replace("B(*", "B($")


@pytest.mark.parametrize("comment", ["", "/* ENDSEC; */"])
def test_records_are_added_inside_the_data(comment):
    text = TEXT.replace("END-ISO", f"{comment}END-ISO")
    assert step.append(text, ["#3=C()"]) == text.replace("ENDSEC;\n", "#3=C();\nENDSEC;\n")
