"""The property set that gives an existing building its safety, mechanism by mechanism."""

from typing import Any

from analysis.model.existing import Safety
from analysis.model.notes import Language
from ifc_bridge.write.sets import Values

EXISTING_SET = "Portante_Existing"


def safety_values(safety: Safety, language: Language) -> Values:
    """Figures are C under the 1998 method and ζE under NTC 2018."""
    is_assessed = bool(safety.current.weakest)
    values: dict[str, tuple[str, Any]] = {
        "Method": ("IfcLabel", safety.method),
        "Measure": ("IfcLabel", "ZetaE" if safety.method == "ntc-2018" else "C"),
        "Required": ("IfcReal", safety.required),
        "Accepted": ("IfcBoolean", safety.is_accepted if is_assessed else None),
        "GoverningMechanism": ("IfcLabel", next(iter(safety.current.weakest), None)),
        "Conclusion": ("IfcText", safety.conclusion.say(language)),
    }
    for name, state in (("AsBuilt", safety.as_built), ("Repaired", safety.repaired)):
        if state and state.weakest:
            values[name] = ("IfcReal", state.level)
            values |= {
                f"{key.title().replace('_', '')}{name}": ("IfcReal", one.level) for key, one in state.weakest.items()
            }
    return values
