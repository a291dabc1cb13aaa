"""Marking a spreadsheet: read it, find its tables, recalculate it, judge each cell, and explain."""

from workbook.marking.many_files import verify
from workbook.marking.mark import full_marks, mark
from workbook.marking.report.feedback import feedback
from workbook.marking.report.findings import Finding, Submission

__all__ = ["Finding", "Submission", "feedback", "full_marks", "mark", "verify"]
