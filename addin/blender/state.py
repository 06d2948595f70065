"""What a scene remembers. The results themselves are kept in a file, and read when first needed."""

from functools import lru_cache
from hashlib import sha256
from pathlib import Path
from typing import Any, Dict, List, Optional, Tuple

import bpy
from bpy.props import BoolProperty, CollectionProperty, EnumProperty, FloatProperty, FloatVectorProperty, StringProperty

from ..client.locating import own_folder
from ..client.picture import UTILISATION, caption, legend
from ..client.results import RESULTS, Results
from ..client.words import Problem, say
from . import painting

_KEPT_RESULTS = 20


def keep(results: Results) -> str:
    """A copy that a later check does not overwrite, so that the colours of a saved scene keep their meaning."""
    folder = own_folder() / "results"
    folder.mkdir(parents=True, exist_ok=True)
    for old in sorted(folder.glob("*.zip"), key=lambda path: -path.stat().st_mtime)[_KEPT_RESULTS:]:
        old.unlink()
    path = folder / f"{sha256(results.files[RESULTS]).hexdigest()[:16]}.zip"
    results.archive(path)
    _read.cache_clear()
    return str(path)


def results_of(settings: Any) -> Optional[Results]:
    return _read(settings.archive) if settings.archive else None


@lru_cache(maxsize=2)
def _read(path: str) -> Optional[Results]:
    try:
        return Results.open(Path(path))
    except Problem:
        return None


def repaint(settings: Any, _context: Any = None) -> None:
    results = results_of(settings)
    if results is None:
        return
    colouring = results.colourings.get(settings.colouring) or results.colourings[UTILISATION]
    shows_all = settings.non_structural or colouring["id"] == "role"
    settings.magnification = painting.paint(settings.id_data, results, colouring, settings.deformation, shows_all)
    settings.legend.clear()
    for swatch in legend(results, colouring):
        added = settings.legend.add()
        added.name, added.colour = swatch["label"], painting.linear(swatch["colour"])[:3]


# Blender keeps no reference to the strings of a list that is made on demand.
_choices: Dict[str, List[Tuple[str, str, str]]] = {}


def _colourings(settings: Any, _context: Any) -> List[Tuple[str, str, str]]:
    results = results_of(settings)
    if results is not None and settings.archive not in _choices:
        _choices[settings.archive] = [(key, caption(each), each["group"]) for key, each in results.colourings.items()]
    return _choices.get(settings.archive) or [(UTILISATION, "", "")]


class Swatch(bpy.types.PropertyGroup):
    colour: FloatVectorProperty(subtype="COLOR", min=0, max=1)


class Settings(bpy.types.PropertyGroup):
    model: StringProperty(
        name=say("Model", "Modello"),
        description=say("The IFC file. Leave it empty for Bonsai's model", "Il file IFC. Vuoto: il modello di Bonsai"),
        subtype="FILE_PATH",
    )
    clash_with: StringProperty(
        name=say("Clash", "Interferenze"),
        description=say("Optional: an IFC file to clash with", "Facoltativo: un IFC con cui cercare interferenze"),
        subtype="FILE_PATH",
    )
    archive: StringProperty()
    colouring: EnumProperty(name=say("Colour by", "Colora per"), items=_colourings, update=repaint)
    deformation: FloatProperty(name=say("Deformation", "Deformata"), default=1.0, min=0.0, max=3.0, update=repaint)
    non_structural: BoolProperty(name=say("Show what is not structural", "Mostra i non strutturali"), update=repaint)
    magnification: FloatProperty()
    legend: CollectionProperty(type=Swatch)


CLASSES = (Swatch, Settings)
