"""The safety of an existing building, as the records of results.json."""

from collections.abc import Callable

from analysis.model.arrays import Point
from analysis.model.existing import Mechanism, Safety
from analysis.model.notes import Language
from portante.results import records


def existing_record(
    safety: Safety | None, language: Language, placed: Callable[[Point | None], Point | None]
) -> records.Existing:
    if safety is None:
        return records.Existing(mechanisms=[])
    before = {(one.id, ""): one for one in safety.as_built.weakest.values()}
    before |= {(one.id, one.clause): one for one in safety.as_built.alternatives}

    def described(one: Mechanism) -> records.Mechanism:
        earlier = before.get((one.id, "" if one.counts else one.clause))
        return records.Mechanism(
            id=one.id,
            C=safety.coefficient(one.level),
            C0=safety.coefficient(earlier.level) if earlier else None,
            index=safety.index(one.level),
            title=one.title.say(language),
            clause=one.clause,
            case=one.case,
            guids=list(one.guids),
            location_m=placed(one.location),
            inputs={symbol: records.Quantity(value=value, unit=unit) for symbol, (value, unit) in one.inputs.items()},
        )

    current = safety.current
    is_assessed = bool(current.weakest)
    return records.Existing(
        mechanisms=[described(one) for one in current.weakest.values()],
        method=safety.method,
        repaired=safety.repaired is not None,
        C_reference=safety.reference,
        C_required=safety.coefficient(safety.required),
        C0=safety.coefficient(safety.as_built.level) if safety.as_built.weakest else None,
        C=safety.coefficient(current.level) if is_assessed else None,
        index_as_built=safety.index(safety.as_built.level) if safety.as_built.weakest else None,
        index=safety.index(current.level) if is_assessed else None,
        governing=next(iter(current.weakest), None),
        accepted=safety.is_accepted if is_assessed else None,
        conclusion=safety.conclusion.say(language),
        alternatives=[described(one) for one in current.alternatives],
        piers=[
            records.Pier(
                storey=pier.storey,
                guids=list(pier.guids),
                ends_m=list(filter(None, map(placed, pier.ends))),
                thickness_m=pier.thickness,
                height_m=pier.height,
                axial_kN=pier.axial,
            )
            for pier in current.piers
        ],
    )
