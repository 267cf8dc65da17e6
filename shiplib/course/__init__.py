"""For a course: checked answers, and assignments with a ship for each student."""

from shiplib.course.checking import check

__all__ = ["check"]
