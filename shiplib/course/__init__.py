"""For a course: checked answers, and assignments with a ship for each student."""

from shiplib.course.assignments import student_ship, worked_answers
from shiplib.course.checking import check

__all__ = ["check", "student_ship", "worked_answers"]
