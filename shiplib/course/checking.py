"""Check a student's numerical answer, and recognise the usual slips."""

import warnings
from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from html import escape
from importlib import import_module
from pkgutil import iter_modules
from typing import Any

from shiplib._checks import finite, one_of
from shiplib.course import answers
from shiplib.water import KNOT

_KNOTS = "It looks like knots where m/s belong, or the reverse: 1 kn is 0.5144 m/s."
_FACTORS = (
    (1e3, "It is 1000 times too large. Check the prefix: N for kN, W for kW, kg for t?"),
    (1e-3, "It is 1000 times too small. Check the prefix: kN for N, MW for kW?"),
    (100, "It is 100 times too large: per cent where a fraction is asked for?"),
    (0.01, "It is 100 times too small: a fraction where per cent is asked for?"),
    (-1, "The size is right, but the sign is not. Check which way is positive."),
    *((KNOT**power, _KNOTS) for power in (1, -1, -2, -3)),
)


@dataclass(frozen=True)
class Answer:
    """How to compute the right value, and the wrong ones that known slips give."""

    value: Callable[[], float]
    unit: str = ""
    relative: float = 0.02
    slips: Mapping[str, Callable[[], float]] = field(default_factory=dict)

    def judge(self, given: float) -> "Verdict":
        def near(target: float) -> bool:
            return abs(given - target) <= self.relative * abs(target)

        amount = f"{given:.4g} {self.unit}".removesuffix(" -").strip()
        with warnings.catch_warnings():
            # A slip's value is wrong on purpose, and its warnings are not the student's.
            warnings.simplefilter("ignore")
            right = float(self.value())
            if near(right):
                return Verdict(True, f"Correct: {amount}.")
            hints = [hint for hint, wrong in self.slips.items() if near(float(wrong()))]
        hints += [hint for factor, hint in _FACTORS if near(factor * right)]
        hints.append(f"It is too {'high' if given > right else 'low'}.")
        return Verdict(False, f"{amount} is not it. {hints[0]}")


@dataclass(frozen=True)
class Verdict:
    """True if the answer is right. In a notebook it shows its message."""

    correct: bool
    message: str

    def __bool__(self) -> bool:
        return self.correct

    def __repr__(self) -> str:
        return self.message

    def _repr_html_(self) -> str:
        return f'<p class="verdict">{escape(self.message)}</p>'


def answers_of(chapter: str) -> Mapping[int, Answer]:
    chapters = [module.name.replace("_", "-") for module in iter_modules(answers.__path__)]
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
    answer : float or None
        One number, in the unit that the exercise asks for.

    Examples
    --------
    >>> check("resistance", 1, None)
    Put your answer, in m/s, in place of None.
    """
    known = answers_of(chapter)
    expected = known[one_of("exercise", exercise, known)]
    if answer is None:
        unit = "" if expected.unit in ("", "-") else f", in {expected.unit},"
        return Verdict(False, f"Put your answer{unit} in place of None.")
    given = finite("answer", answer, expected.unit)
    if given.size != 1:
        raise ValueError(f"answer holds {given.size} numbers, but the exercise asks for one")
    return expected.judge(given.item())
