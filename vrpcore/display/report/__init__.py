"""Runs and answers as a page or a workbook to hand over."""

from vrpcore.display.report.contents import Report
from vrpcore.display.report.page import as_page
from vrpcore.display.report.workbook import as_workbook

__all__ = ["Report", "as_page", "as_workbook"]
