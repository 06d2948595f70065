"""Every mechanism of one state of a building, by the method that the job chooses."""

from collections.abc import Iterable, Iterator, Mapping
from functools import cached_property

from analysis.actions.plan import principal_axes
from analysis.actions.seismic.notes import too_sensitive
from analysis.checks.existing import braced, chapter_8, frames, members, notes, panels
from analysis.checks.existing.bays import Bay, Infill, find_bays, find_infill, frame_levels, masonry_walls
from analysis.checks.existing.concrete import ConcreteMembers
from analysis.checks.existing.facades import Facades
from analysis.checks.existing.flags import flags
from analysis.checks.existing.footprint import foundation
from analysis.checks.existing.gravity import Floors, Gravity, gravity_1998, gravity_2018
from analysis.checks.existing.local import Judge, LocalMechanisms
from analysis.checks.existing.storey_shear import Loading, storey_shear
from analysis.checks.existing.storeys import Storey, find_storeys
from analysis.checks.masonry.model import MasonryModel
from analysis.checks.subject import Subject
from analysis.model.analysis import SeismicDesign
from analysis.model.arrays import Floats
from analysis.model.building import Building, Element
from analysis.model.existing import DECREE, Assessment
from analysis.model.masonry import MasonrySettings
from analysis.model.materials import Family
from analysis.model.notes import Assumption, Finding, InputError, Text
from analysis.model.repairs import ExistingSettings
from analysis.model.structure import Use

_MASONRY_FACTOR = 4.0
"""β."""


def assess(
    subject: Subject,
    building: Building,
    settings: ExistingSettings,
    masonry: MasonrySettings,
    bars: members.Bars,
    solve: braced.Solve,
) -> Assessment:
    assessor = _Assessor(subject, building, settings, masonry, bars)
    if settings.options.method != "ntc-2018":
        found = assessor.by_1998()
        found += Assessment(findings=() if found.weakest else (notes.NO_MECHANISM,))
    elif subject.analysis.seismic and (struts := assessor.struts):
        strutted, thrusts = braced.braced(subject, struts, solve)
        found = _Assessor(strutted, building, settings, masonry, bars).by_chapter_8(thrusts)
        found += braced.changed_notes(subject.analysis, strutted.analysis)
    else:
        found = assessor.by_chapter_8({})
    known = settings.options.steel_stress is not None
    assumptions, findings = members.notes_on(subject, bars, found.mechanisms, known)
    found += Assessment(assumptions=(*assumptions, *notes.of_repairs(settings)), findings=findings)
    return found + assessor.idle_repairs() + _partly_assessed(subject)


def _partly_assessed(subject: Subject) -> Assessment:
    """Concrete that is a wall or a member in one part, and something else in another."""
    parts = [part for part in subject.structure.parts if part.material.family is Family.CONCRETE]
    assessed = {part.guid for part in parts if part.use in members.ASSESSED}
    others = (part.guid for part in parts if part.use not in members.ASSESSED and part.guid in assessed)
    return _in_part(others, notes.OTHER_PARTS)


def _in_part(guids: Iterable[str], reason: Text) -> Assessment:
    return Assessment(in_part=tuple((guid, reason) for guid in guids))


class _Assessor:
    def __init__(
        self,
        subject: Subject,
        building: Building,
        settings: ExistingSettings,
        masonry: MasonrySettings,
        bars: members.Bars,
    ) -> None:
        self._subject, self._building, self._settings, self._bars = subject, building, settings, bars
        self._options = settings.options
        self._model = MasonryModel(subject, masonry)
        self._storeys = find_storeys(self._model)
        self._facades = Facades(self._model, settings)
        self._axes = principal_axes(subject.structure.parts)

    @property
    def struts(self) -> list[Infill]:
        return [one for one in self._infills if one.is_strut] if self._options.struts else []

    def by_chapter_8(self, thrusts: Mapping[Infill, Floats]) -> Assessment:
        seismic = self._subject.analysis.seismic
        if seismic is None:
            raise InputError(
                "The safety index of an existing building needs its earthquake: give latitude and longitude in [site].",
                "L'indice di sicurezza di un edificio esistente richiede il sisma: indicare latitude e longitude in "
                "[site].",
            )
        gravity = gravity_2018(self._subject.analysis)
        concrete = ConcreteMembers(self._subject, seismic, self._bars, self._settings, thrusts)
        found = concrete.assess()
        if self._model.panels:
            judge = chapter_8.local_judge(self._model, seismic, len(self._storeys), self._options)
            local, walls = self._walls(gravity, judge)
            found += walls + Assessment((*local.vertical_bending(), *chapter_8.masonry_in_plane(self._model)))
        if self._is_frame:
            found += self._flags(Floors.lumped(self._subject, frame_levels(self._subject.structure), gravity.mass))
        brittle = {one: concrete.brittle * thrust for one, thrust in thrusts.items()}
        in_plane = braced.in_plane(self._subject, brittle, concrete.confidence)
        found += Assessment((*in_plane, *braced.out_of_plane(self._subject, seismic, self._infills, self._settings)))
        found += Assessment(assumptions=tuple(panels.assumptions(self._infills, self._settings)))
        if self._infills and not self._options.struts:
            found += Assessment(findings=(notes.NO_STRUTS,))
        beside = (self._subject.structure.parts[column] for one in thrusts for column in one.bay.columns)
        found += _in_part((bar.guid for bar in beside if bar.material.family is not Family.CONCRETE), notes.BY_STRUTS)
        findings = tuple(self._beyond_chapter_8(seismic))
        return found + Assessment(assumptions=tuple(notes.defaults_2018(self._options)), findings=findings)

    def idle_repairs(self) -> Assessment:
        struts = self.struts
        idle = [one.bay.centre for one in self._infills if one.new and one not in struts]
        partly = tuple(guid for panel in self._facades.partly_repaired() for guid in self._model.guids(panel))
        findings = (*([notes.idle_infill(idle)] if idle else []), *([notes.partial_repair(partly)] if partly else []))
        return Assessment(findings=findings)

    def _beyond_chapter_8(self, seismic: SeismicDesign) -> Iterator[Finding]:
        masonries = {panel.masonry.type for panel in self._model.panels}
        limit = chapter_8.greatest_factor(seismic.structural_type, masonries, is_regular=self._settings.is_regular)
        if seismic.behaviour_factor > limit + 0.005:
            yield notes.high_factor(seismic.behaviour_factor, limit)
        if seismic.use_class == "IV":
            yield notes.CLASS_IV
        for check in self._subject.analysis.global_checks:
            if check.id == "second_order" and check.utilisation > 1:
                yield too_sensitive(check.demand)

    def by_1998(self) -> Assessment:
        options, gravity = self._options, gravity_1998(self._subject.analysis)
        found = Assessment(assumptions=tuple(notes.defaults_1998(options, is_frame=self._is_frame)))
        beta = options.structure_factor or _MASONRY_FACTOR
        if self._model.panels:
            # Walls out of their plane keep the β of masonry in a frame too, and take neither γ nor ε.
            factor = options.importance * (_MASONRY_FACTOR if self._is_frame else beta)
            judge = Judge(DECREE, "C = α_0/(β·I)", lambda found, *_: (found.multiplier / factor, {}), options.reference)
            local, walls = self._walls(gravity, judge)
            found += walls + Assessment(tuple(local.bending_1998(factor)))
        if self._is_frame:
            return found + self._frame(gravity)
        if not self._storeys:
            return found
        levels = [self._storeys[0].bottom, *(storey.top for storey in self._storeys)]
        floors = Floors.lumped(self._subject, levels, gravity.mass)
        rigid = [self._is_rigid(storey) for storey in self._storeys]
        loading = Loading(floors, gravity, self._axes, beta * options.site_factor)
        found += storey_shear(self._model, self._storeys, loading, options, rigid)
        found += Assessment(assumptions=(notes.floors(rigid),) if options.floors is None else ())
        return found + foundation(self._subject, floors, gravity, self._axes, options)

    @property
    def _is_frame(self) -> bool:
        """Whether columns, rather than masonry walls, carry most of the building."""
        levels, parts = frame_levels(self._subject.structure), self._subject.structure.parts
        if len(levels) < 2:
            return False
        forces = self._subject.analysis.response.beam_forces[0, :, 0, 0]
        feet = [
            index for index, part in enumerate(parts) if part.use is Use.COLUMN and part.frame.origin[2] < levels[0] + 1
        ]
        on_columns = -sum(forces[self._subject.beams_of[part][0]] for part in feet)
        on_walls = sum(self._model.rows[pier][0, 0, 0] for storey in self._storeys[:1] for _, pier in storey.members)
        return bool(on_columns > on_walls)

    def _walls(self, gravity: Gravity, judge: Judge) -> tuple[LocalMechanisms, Assessment]:
        local = LocalMechanisms(self._facades, gravity, self._settings, judge)
        ties = local.fit_ties()
        mechanisms = tuple(local.overturning())
        least = next(iter(gravity.states.values()))
        piers = tuple(pier for storey in self._storeys for pier in storey.described(self._model, least))
        return local, Assessment(mechanisms, piers, (ties,) if ties else (), tuple(self._wall_assumptions()))

    def _wall_assumptions(self) -> Iterator[Assumption]:
        decks = {hold.part for panel in self._model.panels for hold in self._facades.holds(panel) if hold.part}
        if any(self._settings.of(part.guid).connected is None for part in decks):
            yield notes.CONNECTIONS
        if self._facades.thrusting:
            yield notes.THRUST

    def _is_rigid(self, storey: Storey) -> bool:
        if self._options.floors:
            return self._options.floors == "rigid"
        decks = {hold.part for _, pier in storey.members for hold in pier.span.held_by if hold.part}
        plates = [part for part in decks if part.use is not Use.BEAM]
        return bool(plates) and all(
            self._settings.repair(part.guid, "stiffened-floor") or part.material.family is Family.CONCRETE
            for part in plates
        )

    @cached_property
    def _bays(self) -> list[Bay]:
        return find_bays(self._subject.structure, frame_levels(self._subject.structure))

    @cached_property
    def _light_walls(self) -> list[Element]:
        return masonry_walls(self._subject.structure, self._building)

    @cached_property
    def _infills(self) -> list[Infill]:
        structure = self._subject.structure
        return list(find_infill(structure, self._light_walls, self._bays, self._model.settings, self._settings))

    def _flags(self, floors: Floors) -> Assessment:
        found = flags(self._subject, floors, self._bays, self._infills, self._light_walls, self._axes)
        return Assessment(findings=tuple(found))

    def _frame(self, gravity: Gravity) -> Assessment:
        subject = self._subject
        floors = Floors.lumped(subject, frame_levels(subject.structure), gravity.mass)
        frame = frames.InfilledFrame(subject, floors, gravity, self._infills, self._settings, self._bars)
        walls = (guid for panel in self._model.panels for guid in self._model.guids(panel))
        found = self._flags(floors) + _in_part(walls, notes.WALL_IN_A_FRAME)
        found += _in_part(frames.not_shaken(subject), notes.NOT_SHAKEN)
        return found + frame.assess(self._axes) + foundation(subject, floors, gravity, self._axes, self._options)
