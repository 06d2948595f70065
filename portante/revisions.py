"""What changed between the results of two revisions of a building."""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path

from pydantic import ValidationError

from analysis.model.notes import InputError
from portante.folder import RESULTS
from portante.inputs import PathLike
from portante.results.changes import ClashChange, Comparison, FailureChange, State, UtilisationChange
from portante.results.records import Check, Element, Result

_LEAST_CHANGE = 0.005
_SAME_PLACE = 0.05
_ORDER: tuple[State, ...] = ("new", "persisting", "unverified", "resolved")

_Pair = tuple[Element | None, Element | None]


def compare(before: Result | PathLike, after: Result | PathLike) -> Comparison:
    """New, persisting and resolved failures and clashes, and the change in each element's utilisation.

    Each argument is a result, a results.json, or the folder that holds one. A failure or a clash that the later
    run did not look at is `unverified`, never `resolved`.

    Raises:
        InputError: A file is not a results.json that this release can read.
    """
    old, new = (result if isinstance(result, Result) else _read(Path(result)) for result in (before, after))
    pairs = _paired(old.elements, new.elements)
    failures = [*_global_failures(old, new), *(change for pair in pairs for change in _element_failures(*pair))]
    renamed = {first.guid: second.guid for first, second in pairs if first and second}
    return Comparison(
        format=1,
        verdict_before=old.verdict,
        verdict_after=new.verdict,
        failures=sorted(failures, key=lambda change: (_ORDER.index(change.state), -(change.after or 0.0))),
        clashes=sorted(_clashes(old, new, renamed), key=lambda change: _ORDER.index(change.state)),
        utilisations=sorted(_utilisations(pairs), key=lambda change: -abs((change.after or 0) - (change.before or 0))),
    )


def _read(path: Path) -> Result:
    path = path / RESULTS if path.is_dir() else path
    try:
        return Result.model_validate_json(path.read_bytes().removeprefix(b"\xef\xbb\xbf"))
    except OSError as error:
        raise InputError(
            f"{path} cannot be read ({error.strerror}): give the folder that portante check wrote.",
            f"{path} non è leggibile ({error.strerror}): indicare la cartella scritta da portante check.",
        ) from None
    except ValidationError:
        raise InputError(
            f"{path} is not a {RESULTS} that this release can read: give the folder that portante check wrote.",
            f"{path} non è un {RESULTS} leggibile da questa versione: indicare la cartella scritta da portante check.",
        ) from None


def _paired(old: Sequence[Element], new: Sequence[Element]) -> list[_Pair]:
    """By GlobalId; then by class and place, because some exporters make new ids each time."""
    later, earlier = {element.guid: element for element in new}, {element.guid for element in old}
    spare = defaultdict(list)
    for element in new:
        if element.guid not in earlier:
            spare[element.ifc_class].append(element)
    pairs: list[_Pair] = []
    for element in old:
        match = later.get(element.guid)
        if match is None and (near := [e for e in spare[element.ifc_class] if _distance(e, element) <= _SAME_PLACE]):
            match = min(near, key=lambda other: (other.name != element.name, _distance(other, element)))
            spare[element.ifc_class].remove(match)
        pairs.append((element, match))
    return [*pairs, *((None, element) for elements in spare.values() for element in elements)]


def _distance(first: Element, second: Element) -> float:
    return math.dist(first.position_m, second.position_m) if first.position_m and second.position_m else math.inf


def _global_failures(old: Result, new: Result) -> Iterator[FailureChange]:
    return _failures(None, old.global_checks, new.global_checks, is_complete=False)


def _element_failures(old: Element | None, new: Element | None) -> Iterator[FailureChange]:
    is_complete = new is None or (new.status is not None and new.not_checked_reason is None)
    return _failures(new or old, old.checks if old else (), new.checks if new else (), is_complete=is_complete)


def _failures(
    element: Element | None, old: Sequence[Check], new: Sequence[Check], *, is_complete: bool
) -> Iterator[FailureChange]:
    """`is_complete` says that a check which is missing from the later run no longer applies."""
    earlier, later = ({c.id: c for c in sorted(checks, key=lambda c: c.utilisation)} for checks in (old, new))
    for key, check in (earlier | later).items():
        before, after = (checks[key].utilisation if key in checks else None for checks in (earlier, later))
        failed, fails = (before or 0.0) > 1, (after or 0.0) > 1
        if failed or fails:
            settled: State = "resolved" if after is not None or is_complete else "unverified"
            yield FailureChange(
                state=("persisting" if failed else "new") if fails else settled,
                guid=element.guid if element else None,
                ifc_class=element.ifc_class if element else "",
                name=element.name if element else "",
                check=key,
                title=check.title,
                before=before,
                after=after,
            )


def _clashes(old: Result, new: Result, renamed: Mapping[str, str]) -> Iterator[ClashChange]:
    earlier = {(renamed.get(clash.guids[0], clash.guids[0]), clash.guids[1]): clash for clash in old.clashes}
    for clash in new.clashes:
        yield ClashChange(state="persisting" if earlier.pop(clash.guids, None) else "new", clash=clash)
    untested = {guid for warning in new.warnings if warning.kind == "clash_untested" for guid in warning.guids}
    # Files are renamed from one revision to the next, so only their number tells that one was left out.
    was_tested = len(new.clash_inputs) >= max(len(old.clash_inputs), 1)
    for guids, clash in earlier.items():
        yield ClashChange(state="resolved" if was_tested and untested.isdisjoint(guids) else "unverified", clash=clash)


def _utilisations(pairs: Sequence[_Pair]) -> Iterator[UtilisationChange]:
    for old, new in pairs:
        before, after = (element.utilisation if element else None for element in (old, new))
        statuses = [element.status if element else None for element in (old, new)]
        has_changed = statuses[0] != statuses[1] or abs((after or 0.0) - (before or 0.0)) >= _LEAST_CHANGE
        if has_changed and (element := new or old):
            yield UtilisationChange(
                guid=element.guid,
                ifc_class=element.ifc_class,
                name=element.name,
                before=before,
                after=after,
                status_before=statuses[0],
                status_after=statuses[1],
            )
