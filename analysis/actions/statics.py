"""All the load cases of a building but the seismic ones."""

from analysis.actions.action import Loading
from analysis.actions.carriers import Carriers
from analysis.actions.choices import ActionChoices
from analysis.actions.floors import Floors
from analysis.actions.imposed import imposed_loads
from analysis.actions.job_loads import finished_by_job, job_loads
from analysis.actions.permanent import permanent_loads
from analysis.actions.plan import principal_axes
from analysis.actions.sky import find_sky
from analysis.actions.spans import find_spans
from analysis.actions.tables import psi
from analysis.model.building import Building


def static_loading(building: Building, carriers: Carriers, choices: ActionChoices) -> Loading:
    floors, sky = Floors(building, carriers, choices.floors), find_sky(building, carriers)
    spans = find_spans(carriers, principal_axes(carriers.structure.parts))
    loading = permanent_loads(carriers, floors, choices, finished_by_job(building, carriers, choices.loads))
    loading += imposed_loads(carriers, floors, spans, sky.areas, choices)
    own = job_loads(building, carriers, choices, psi("snow"))
    return loading.avoiding({case.name for case in own.cases}) + own
