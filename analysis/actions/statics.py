"""All the load cases of a building but the seismic ones."""

from dataclasses import replace

from analysis.actions.action import Loading
from analysis.actions.carriers import Carriers
from analysis.actions.choices import ActionChoices
from analysis.actions.floors import Floors
from analysis.actions.ground.loads import ground_loads
from analysis.actions.ground.traffic import PAVING, under_road
from analysis.actions.imperfections import imperfections
from analysis.actions.imposed import imposed_loads
from analysis.actions.job_loads import finished_by_job, job_loads
from analysis.actions.massing import find_massing
from analysis.actions.omissions import omissions
from analysis.actions.permanent import permanent_loads
from analysis.actions.plan import principal_axes
from analysis.actions.site import Site
from analysis.actions.site.climate import Snow
from analysis.actions.sky import find_sky
from analysis.actions.snow import snow_loads
from analysis.actions.spans import find_spans
from analysis.actions.temperature import temperature_loads
from analysis.actions.wind import wind_loads
from analysis.model.building import Building


def static_loading(building: Building, carriers: Carriers, choices: ActionChoices, site: Site) -> Loading:
    axes = principal_axes(carriers.structure.parts)
    massing, spans = find_massing(building, carriers.structure, axes), find_spans(carriers, axes)
    sky = find_sky(building, carriers, massing, is_closed=choices.building.envelope != "open")
    floors = Floors(building, carriers, sky, choices.floors)
    loading = permanent_loads(carriers, floors, choices, finished_by_job(building, carriers, choices.loads))
    loading += imposed_loads(carriers, floors, spans, sky.areas, choices)
    loading += Loading(findings=floors.missed({one: building.selections[one] for one in choices.floor_selectors}))
    if site.snow:
        # Snow and traffic do not meet (§5.1.3.7).
        is_road = (carriers.points[:, 2] < massing.ground + PAVING) & bool(choices.earth.traffic)
        loading += snow_loads(carriers, replace(sky, areas=sky.areas * ~is_road), massing, site.snow)
    if site.wind:
        loading += wind_loads(building, carriers, sky, massing, site.wind, choices.building)
    if site.place or choices.building.temperature:
        loading += temperature_loads(carriers, choices.building)
    loading += ground_loads(carriers, choices, site, axes, building.origin)
    own = job_loads(building, carriers, choices, site.snow or Snow(None, 0.0, 1.0, site.altitude))
    taken = {case.name for case in own.cases}
    loading = loading.avoiding(taken) + own
    if choices.earth.traffic:
        loading = under_road(loading)
    loading += Loading(not_covered=omissions(loading, carriers.structure, sky, site, choices))
    return loading + imperfections(carriers, loading).avoiding(taken)
