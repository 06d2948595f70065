"""portante section"""

import json
import math
import re
from typing import TYPE_CHECKING, Annotated, Any

import typer

from analysis.model.notes import InputError, Text
from portante.terminal import LanguageOption, Terminal

if TYPE_CHECKING:
    from shapely import Polygon

    from analysis.checks.concrete.materials import Concrete
    from analysis.checks.concrete.single import Row

FAILED = 1
_MM = 1e-3
_BARS = re.compile(r"(\d{1,4})\s*[x×]?\s*(?:[x×øφ⌀]|fi)\s*([\d.,]+)\s*([@/])\s*([\d.,]+)")
_TITLES = {
    "f_cd_MPa": Text("Design strength of the concrete", "Resistenza di progetto del calcestruzzo"),
    "f_yd_MPa": Text("Design strength of the bars", "Resistenza di progetto delle barre"),
    "A_s_mm2": Text("Area of the bars", "Area delle barre"),
    "N_Rd_tension_kN": Text("Resistance in tension", "Resistenza a trazione"),
    "N_Rd_compression_kN": Text("Resistance in compression", "Resistenza a compressione"),
    "M_Rd_kNm": Text("Ultimate moment at this axial force", "Momento ultimo per questo sforzo normale"),
    "M_yd_kNm": Text("Moment at first yield", "Momento di prima plasticizzazione"),
    "x_mm": Text("Depth of the neutral axis, cracked", "Profondità dell'asse neutro, sezione fessurata"),
    "sigma_c_MPa": Text("Stress in the concrete, n = 15", "Tensione nel calcestruzzo, n = 15"),
    "sigma_s_MPa": Text("Tension in the bars", "Trazione nelle barre"),
    "w_k_mm": Text("Crack width under lasting load", "Apertura delle fessure per carico di lunga durata"),
    "d_mm": Text("Effective depth", "Altezza utile"),
    "V_Rd_c_kN": Text("Shear resistance without links", "Resistenza a taglio senza staffe"),
    "cot_theta": Text("Inclination of the struts", "Inclinazione delle bielle"),
    "V_Rsd_kN": Text("Shear resistance of the links", "Resistenza a taglio-trazione"),
    "V_Rcd_kN": Text("Shear resistance of the struts", "Resistenza a taglio-compressione"),
    "V_Rd_kN": Text("Shear resistance", "Resistenza a taglio"),
    "utilisation": Text("Utilisation at the ultimate limit state", "Sfruttamento allo stato limite ultimo"),
}


def _option(metavar: str, text: str) -> Any:
    return typer.Option(metavar=metavar, help=text)


def command(
    concrete: Annotated[str, _option("CLASS", "Such as C25/30 or Rck40.")],
    width: Annotated[str | None, _option("MM", "Of a rectangle.")] = None,
    height: Annotated[str | None, _option("MM", "Of a rectangle.")] = None,
    diameter: Annotated[str | None, _option("MM", "Of a circle.")] = None,
    outline: Annotated[str | None, _option("POINTS", 'Any outline, in mm: "across,depth across,depth ...".')] = None,
    bars: Annotated[list[str] | None, _option("NxD@DEPTH", "A row, by its depth from the compressed face.")] = None,
    ring: Annotated[list[str] | None, _option("NxD@INSET", "Bars all round, by the depth of their centres.")] = None,
    steel: Annotated[str, _option("GRADE", "Of the bars.")] = "B450C",
    axial: Annotated[str, _option("KN", "Compression is positive.")] = "0",
    moment: Annotated[
        str | None, _option("KNM", "About the centroid; a negative one compresses the other face.")
    ] = None,
    lateral_moment: Annotated[str, _option("KNM", "About the other axis, compressing the right side.")] = "0",
    shear: Annotated[str | None, _option("KN", "Along the height.")] = None,
    links: Annotated[str | None, _option("LEGSxD/SPACING", "Such as 2x8/150.")] = None,
    cot_theta: Annotated[str | None, _option("1..2.5", "Of the struts. Default: the best.")] = None,
    steel_modulus: Annotated[str | None, _option("MPA", "Default: 210000.")] = None,
    strain_limit: Annotated[str | None, _option("STRAIN", "Of the bars, such as 0.01. Default: 0.9·εuk.")] = None,
    as_json: Annotated[bool, typer.Option("--json", help="Print JSON.")] = False,
    lang: LanguageOption = None,
) -> None:
    """Check one reinforced concrete section: its resistance, and its cracked stresses under the same forces."""
    from analysis.checks.concrete import single
    from analysis.checks.concrete.materials import Steel
    from analysis.checks.concrete.settings import steel_grade

    grade = Steel.of_grade(steel_grade(steel))
    grade = Steel(
        grade.fyk,
        _number("strain-limit", strain_limit, 0.004, 0.2) if strain_limit else grade.ultimate_strain,
        _number("steel-modulus", steel_modulus, 150e3, 250e3) * 1e3 if steel_modulus else grade.modulus,
    )
    rows, rings = [_row("bars", text) for text in bars or ()], [_row("ring", text) for text in ring or ()]
    if not rows and not rings:
        raise InputError("Give some bars, such as --bars 4x16@450.", "Indicare le barre, ad esempio --bars 4x16@450.")
    section = single.arranged(_outline(width, height, diameter, outline), rows, rings, _concrete(concrete), grade)
    hoop = _row("links", links) if links else None
    actions = single.Actions(
        _number("axial", axial),
        None if moment is None else _number("moment", moment),
        _number("lateral-moment", lateral_moment),
        None if shear is None else _number("shear", shear),
        single.link_area(hoop.count, hoop.diameter, hoop.depth) if hoop else 0.0,
        _number("cot-theta", cot_theta, 1, 2.5) if cot_theta else None,
    )
    found = single.figures(section, actions)
    passes = (found["utilisation"] or 0) <= 1
    if as_json:
        rounded = {key: value and round(float(value), 4) for key, value in found.items()}
        print(json.dumps(rounded | {"status": "pass" if passes else "fail"}, indent=2))
    else:
        terminal = Terminal(lang)
        lines: list[list[Text | str]] = [
            [_TITLES[key], key, "–" if value is None else f"{value:.{3 if abs(value) < 10 else 1}f}"]
            for key, value in found.items()
        ]
        terminal.table((Text("Quantity", "Grandezza"), Text("Key", "Chiave"), Text("Value", "Valore")), lines)
        terminal.say(
            Text("Pass.", "Verificata.") if passes else Text("Fail.", "Non verificata."), "green" if passes else "red"
        )
    if not passes:
        raise typer.Exit(FAILED)


def _number(name: str, text: str, low: float = -1e8, high: float = 1e8) -> float:
    try:
        value = float(text.replace(",", ".").replace("−", "-"))
    except ValueError:
        value = math.nan
    if low <= value <= high:
        return value
    raise InputError(
        f'--{name} takes a number from {low:g} to {high:g}, not "{text}": lengths are in mm, forces in kN and kNm.',
        f'--{name} vuole un numero tra {low:g} e {high:g}, non "{text}": lunghezze in mm, forze in kN e kNm.',
    )


def _row(name: str, text: str) -> "Row":
    from analysis.checks.concrete.single import Row

    match, example = _BARS.fullmatch(text.strip().lower()), "2x8/150" if name == "links" else "10x18@49"
    if match is None or match[3] not in example or not int(match[1]):
        raise InputError(
            f'--{name} "{text}" is not understood: write for example {example}, in mm.',
            f'--{name} "{text}" non è comprensibile: scrivere ad esempio {example}, in mm.',
        )
    return Row(int(match[1]), _number(name, match[2], 4, 50) * _MM, _number(name, match[4], 2, 1e5) * _MM)


def _concrete(text: str) -> "Concrete":
    from analysis.checks.concrete.materials import Concrete
    from analysis.model.grades import material_from_grade
    from analysis.model.materials import Family

    material = material_from_grade(text)
    if material.family is not Family.CONCRETE or material.strength_assumed:
        raise InputError(
            f'"{text}" is not a class of concrete: write for example C25/30 or Rck40.',
            f'"{text}" non è una classe di calcestruzzo: scrivere ad esempio C25/30 o Rck40.',
        )
    return Concrete(material.strength)


def _outline(width: str | None, height: str | None, diameter: str | None, outline: str | None) -> "Polygon":
    import shapely

    given = [each is not None for each in (width, height, diameter, outline)]
    if width and height and given == [True, True, False, False]:
        return shapely.box(0, 0, _number("width", width, 20, 1e5) * _MM, _number("height", height, 20, 1e5) * _MM)
    if diameter and sum(given) == 1:
        return shapely.Point(0, 0).buffer(_number("diameter", diameter, 50, 1e4) * _MM / 2, quad_segs=32)
    if not outline or sum(given) != 1:
        raise InputError(
            "Give one shape: --width with --height, or --diameter, or --outline.",
            "Indicare una sola forma: --width con --height, oppure --diameter, oppure --outline.",
        )
    points = [[_number("outline", value, -1e5, 1e5) * _MM for value in point.split(",")] for point in outline.split()]
    if len(points) > 2 and all(len(point) == 2 for point in points):
        polygon = shapely.Polygon([(across, -depth) for across, depth in points])
        if polygon.is_valid and polygon.area > 4e-4:
            return polygon
    raise InputError(
        '--outline needs the corners in order, in mm, and must not cross itself: "0,0 300,0 300,500 0,500".',
        '--outline vuole i vertici in ordine, in mm, senza incroci: "0,0 300,0 300,500 0,500".',
    )
