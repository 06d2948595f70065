"""Selectors for groups of elements, in terms that a new export keeps: class, type, material, storey and name."""

from collections import defaultdict
from collections.abc import Callable, Mapping, Sequence

from analysis.model.building import Element

Matcher = Callable[[Sequence[str]], Mapping[str, frozenset[str]]]

# From the most general to the most particular.
_FACETS = ((), ("type",), ("material",), ("location",), ("type", "location"), ("material", "location"), ("Name",))
_MAX_SINGLE_NAMES = 200


def general_class(element: Element) -> str:
    """IfcWall selects an IfcWallStandardCase too, and still does in a schema that has dropped it."""
    return element.ifc_class.removesuffix("StandardCase").removesuffix("ElementedCase")


def selectors_for(groups: Sequence[frozenset[str]], elements: Sequence[Element], match: Matcher) -> list[str]:
    """Each selects all of its group and nothing else. GlobalIds make up for what no term can tell apart."""
    matches = match(_candidates(groups, elements))
    return [_cover(group, matches) for group in groups]


def _candidates(groups: Sequence[frozenset[str]], elements: Sequence[Element]) -> list[str]:
    """Terms that look as if they stay within one group. Only the selector engine can confirm it."""
    group_of = {guid: index for index, group in enumerate(groups) for guid in group}
    members: defaultdict[str, list[int]] = defaultdict(list)
    for facets in _FACETS:
        for element in elements:
            if element.guid in group_of and (term := _term(element, facets)):
                members[term].append(group_of[element.guid])
    pure = [term for term, found in members.items() if len(set(found)) == 1]
    single_names = {term for term in pure if ", Name=" in term and len(members[term]) == 1}
    return pure if len(single_names) <= _MAX_SINGLE_NAMES else [term for term in pure if term not in single_names]


def _term(element: Element, facets: tuple[str, ...]) -> str | None:
    material = element.material.name if element.material else ""
    values = {"type": element.type_name, "material": material, "location": element.storey, "Name": element.name}
    if all(_is_quotable(values[facet]) for facet in facets):
        return ", ".join([general_class(element), *(f'{facet}="{values[facet]}"' for facet in facets)])
    return None


def _is_quotable(value: str) -> bool:
    return bool(value) and value.isprintable() and not set(value) & set('"\\')


def _cover(group: frozenset[str], matches: Mapping[str, frozenset[str]]) -> str:
    left, terms = set(group), []
    while useful := {term: len(guids & left) for term, guids in matches.items() if guids <= group and guids & left}:
        best = max(useful, key=useful.__getitem__)
        terms.append(best)
        left -= matches[best]
        matches = {term: matches[term] for term in useful}
    # Where a file repeats a GlobalId, the reader has added a suffix to it.
    return " + ".join([*terms, *sorted({guid.partition("#")[0] for guid in left})])
