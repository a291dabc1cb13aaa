"""A whole class: from a roster to each student's workbook, and from a platform's download to the gradebook."""

from workbook.classroom.assignment import is_assignment
from workbook.classroom.setting.building import build_class
from workbook.classroom.verifying import verify_class

__all__ = ["build_class", "is_assignment", "verify_class"]
