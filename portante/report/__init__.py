"""What people read: the 3D report, the calculation report and the workbook."""

from portante.report.document import write_documents
from portante.report.page import write_html
from portante.report.snapshots import Snapshots
from portante.report.workbook import write_workbook

__all__ = ["Snapshots", "write_documents", "write_html", "write_workbook"]
