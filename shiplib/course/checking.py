"""Check a student's answer: a number, or a function."""

from collections.abc import Mapping
from importlib import import_module
from pkgutil import iter_modules
from typing import Any

from shiplib._checks import finite, one_of
from shiplib.course import answers
from shiplib.course.answers import Answer, Verdict
from shiplib.course.answers._method import Method


def answers_of(chapter: str) -> Mapping[int, Answer | Method]:
    modules = [module.name for module in iter_modules(answers.__path__)]
    chapters = [name.replace("_", "-") for name in modules if not name.startswith("_")]
    name = one_of("chapter", chapter, chapters).replace("-", "_")
    return import_module(f"{answers.__name__}.{name}").ANSWERS


def check(chapter: str, exercise: int, answer: Any) -> Verdict:
    """Say whether the answer to an exercise is right, with a hint if it is not.

    Parameters
    ----------
    chapter : str
        The notebook's name, such as "resistance".
    exercise : int
        The exercise's number in that chapter.
    answer : float, callable or None
        One number, in the unit that the exercise asks for, or the function that it asks for.

    Examples
    --------
    >>> check("resistance", 1, None)
    Put your answer, in m/s, in place of None.
    """
    known = answers_of(chapter)
    expected = known[one_of("exercise", exercise, known)]
    if isinstance(expected, Method):
        return expected.judge(answer)
    if answer is None:
        unit = expected.shown_unit and f", in {expected.shown_unit},"
        return Verdict(False, f"Put your answer{unit} in place of None.", expected)
    given = finite("answer", answer, expected.shown_unit)
    if given.size != 1:
        raise ValueError(f"answer holds {given.size} numbers, but the exercise asks for one")
    return expected.judge(given.item())
