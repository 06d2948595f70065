"""The files of a BCF 2.1 or 3.0 archive. Children stand in the order that the schemas demand."""

import re
import uuid
import zipfile
from collections.abc import Callable, Sequence
from datetime import UTC, datetime
from pathlib import Path
from typing import Literal

from lxml import etree
from lxml.builder import E

from analysis.model.arrays import Point
from analysis.model.building import Building
from analysis.model.clashes import Clash
from analysis.model.notes import Finding, Language
from analysis.model.verdicts import Check, Verification
from ifc_bridge.bcf.topics import Topic, clash_topics, failure_topics, fault_topics, global_topics
from ifc_bridge.bcf.views import FIELD_OF_VIEW, View, Views
from ifc_bridge.identity import global_id
from ifc_bridge.text import printable

Version = Literal["2.1", "3.0"]
Snapshot = Callable[[Sequence[str], View], bytes]
"""Draws the elements with these guids as a PNG."""

_VIEWPOINT, _SNAPSHOT = "viewpoint.bcfv", "snapshot.png"
_GLOBAL_ID = re.compile(r"[0-9A-Za-z_$]{22}")
_ASPECT_RATIO = 4 / 3


def write_bcf(
    path: Path,
    building: Building,
    verification: Verification,
    findings: Sequence[Finding],
    *,
    version: Version = "2.1",
    language: Language = "en",
    snapshot: Snapshot | None = None,
    clashes: Sequence[Clash] = (),
    global_checks: Sequence[Check] = (),
) -> None:
    topics = [
        *global_topics(building, global_checks, language),
        *failure_topics(building, verification, language),
        *clash_topics(building, clashes, language),
        *fault_topics(building, findings, language),
    ]
    views = Views(building)
    files = {"bcf.version": _xml(_version(version)), "project.bcfp": _xml(_project(building.name, version))}
    if version == "3.0":
        files["extensions.xml"] = _xml(_extensions(topics))
    for index, topic in enumerate(topics, start=1):
        view, folder = views.of(topic.shown or topic.guids, topic.positions), topic.id()
        files[f"{folder}/"] = b""
        files[f"{folder}/markup.bcf"] = _xml(_markup(topic, index, version, has_snapshot=snapshot is not None))
        files[f"{folder}/{_VIEWPOINT}"] = _xml(_viewpoint(topic, view, version))
        if snapshot:
            files[f"{folder}/{_SNAPSHOT}"] = snapshot(topic.shown or topic.guids, view)
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content, zipfile.ZIP_STORED if name.endswith(_SNAPSHOT) else None)


def _xml(root: etree.Element) -> bytes:
    return etree.tostring(root, xml_declaration=True, encoding="UTF-8", pretty_print=True)


def _version(version: Version) -> etree.Element:
    return E.Version(*([E.DetailedVersion(version)] if version == "2.1" else []), VersionId=version)


def _project(name: str, version: Version) -> etree.Element:
    title = printable(name).strip() or "Portante"
    project = E.Project(E.Name(title), ProjectId=str(uuid.uuid5(uuid.NAMESPACE_URL, f"portante:project:{title}")))
    return E.ProjectExtension(project, E.ExtensionSchema()) if version == "2.1" else E.ProjectInfo(project)


def _extensions(topics: Sequence[Topic]) -> etree.Element:
    return E.Extensions(
        E.TopicTypes(*map(E.TopicType, ("Error", "Warning", "Clash"))),
        E.TopicStatuses(*map(E.TopicStatus, ("Open", "Closed"))),
        E.Priorities(*map(E.Priority, ("High", "Normal"))),
        E.TopicLabels(*map(E.TopicLabel, sorted({topic.label for topic in topics}))),
    )


def _markup(topic: Topic, index: int, version: Version, *, has_snapshot: bool) -> etree.Element:
    header = E.Topic(
        E.Title(printable(topic.title)),
        E.Priority(topic.priority),
        E.Index(str(index)),
        E.Labels(topic.label if version == "2.1" else E.Label(topic.label)),
        E.CreationDate(datetime.now(UTC).isoformat(timespec="seconds")),
        E.CreationAuthor("Portante"),
        E.Description(printable("\n".join(topic.lines))),
        Guid=topic.id(),
        TopicType=topic.type,
        TopicStatus="Open",
    )
    pictures = [E.Viewpoint(_VIEWPOINT), *([E.Snapshot(_SNAPSHOT)] if has_snapshot else [])]
    if version == "2.1":
        return E.Markup(header, E.Viewpoints(*pictures, Guid=topic.id("view")))
    header.append(E.Viewpoints(E.ViewPoint(*pictures, Guid=topic.id("view"))))
    return E.Markup(header)


def _viewpoint(topic: Topic, view: View, version: Version) -> etree.Element:
    guids = [guid for guid in dict.fromkeys(map(global_id, topic.guids)) if _GLOBAL_ID.fullmatch(guid)]
    selection = [E.Selection(*(E.Component(IfcGuid=guid) for guid in guids))] if guids else []
    camera = E.PerspectiveCamera(
        _vector("CameraViewPoint", view.eye),
        _vector("CameraDirection", view.direction),
        _vector("CameraUpVector", view.up),
        E.FieldOfView(f"{FIELD_OF_VIEW:g}"),
        *([E.AspectRatio(f"{_ASPECT_RATIO:.6f}")] if version == "3.0" else []),
    )
    components = E.Components(*selection, E.Visibility(DefaultVisibility="true"))
    return E.VisualizationInfo(components, camera, Guid=topic.id("view"))


def _vector(name: str, vector: Point) -> etree.Element:
    return E(name, *(E(axis, f"{value:.6f}") for axis, value in zip("XYZ", vector, strict=True)))
