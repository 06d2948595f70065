"""The idealised structure and its loads in the Structural Analysis Format 2.2, which SCIA, RFEM and others read."""

from pathlib import Path

from analysis.model.notes import Text
from portante.export.saf.book import Book
from portante.export.saf.connections import add_joints, add_supports
from portante.export.saf.loads import add_loads
from portante.export.saf.members import Members
from portante.pipeline import Solved


def export(solved: Solved, path: Path) -> list[Text]:
    structure, mesh = solved.structure, solved.mesh
    book = Book(path.name.removesuffix(".saf.xlsx"))
    members = Members(book, structure, mesh)
    add_joints(book, members, structure)
    add_supports(book, members, structure, mesh)
    omissions = add_loads(book, members, mesh, solved.analysis)
    members.finish()
    book.save(path)
    if any(getattr(part, "ribs", None) for part in structure.parts):
        omissions.append(
            Text(
                "SAF has no orthotropic stiffness: give the ribbed floors theirs after the import.",
                "SAF non descrive la rigidezza ortotropa: assegnarla ai solai nervati dopo l'importazione.",
            )
        )
    if (mesh.ties.joint < 0).any() or any(joint.slides for joint in structure.joints):
        omissions.append(
            Text(
                "SAF carries neither rigid diaphragms nor the slip between joists and their floor.",
                "SAF non descrive i piani rigidi né lo scorrimento tra travetti e solaio.",
            )
        )
    return omissions
