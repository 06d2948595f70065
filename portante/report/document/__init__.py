"""The calculation report (relazione di calcolo) of NTC 2018 §10.2, as PDF or DOCX from one content."""

from collections.abc import Sequence
from pathlib import Path

from analysis.model.notes import Language
from portante.run import Run


def write_documents(run: Run, targets: Sequence[Path], language: Language = "en") -> None:
    """Each target is PDF or DOCX, as its suffix says."""
    # Typesetting and charts are slow to import, and most runs ask for neither.
    from portante.report.document.content import compose
    from portante.report.document.pdf import write_pdf
    from portante.report.document.word import write_docx

    document = compose(run, language)
    for target in targets:
        (write_pdf if target.suffix == ".pdf" else write_docx)(document, target)
