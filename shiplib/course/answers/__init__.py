"""The numerical answers to the exercises, in a module for each chapter."""

from collections.abc import Callable, Iterator, Mapping
from dataclasses import dataclass, field
from html import escape
from typing import Any

from shiplib._checks import without_warnings
from shiplib.course.answers._units import UNITS, unit_slips
from shiplib.water import KNOT

KEY_MIME_TYPE = "application/vnd.shiplib.answer+json"
_KNOTS = "It looks like knots where m/s belong: 1 kn is 0.5144 m/s."
_SIGN = "The size is right, but the sign is not. Check which way is positive."


@dataclass(frozen=True)
class Answer:
    """How to compute the right value, and the wrong ones that known slips give.

    The value goes as `speed_power` of a speed that the exercise gives in knots.
    """

    value: Callable[[], float]
    unit: str = ""
    relative: float = 0.02
    slips: Mapping[str, Callable[[], float]] = field(default_factory=dict)
    speed_power: float = 0

    def hints(self, right: float) -> Iterator[tuple[float, str]]:
        """Each known wrong value, and what to tell a student who gives it."""
        yield from ((float(wrong()), hint) for hint, wrong in self.slips.items())
        if self.speed_power:
            yield right / KNOT**self.speed_power, _KNOTS
        yield from ((factor * right, hint) for factor, hint in unit_slips(self.unit))
        yield -right, _SIGN

    @property
    def shown_unit(self) -> str:
        return "" if self.unit in ("-", "fraction") else self.unit

    def judge(self, given: float) -> "Verdict":
        def near(target: float) -> bool:
            return abs(given - target) <= self.relative * abs(target)

        amount = f"{given:.4g} {self.shown_unit}".strip()
        # A slip's value is wrong on purpose, and its warnings are not the student's.
        with without_warnings(Warning):
            right = float(self.value())
            if near(right):
                return Verdict(True, f"Correct: {amount}.")
            hints = (hint for wrong, hint in self.hints(right) if near(wrong))
            hint = next(hints, f"It is too {'high' if given > right else 'low'}.")
        return Verdict(False, f"{amount} is not it. {hint}")

    def key(self) -> dict[str, Any]:
        """All that the website needs to judge as `judge` does."""
        with without_warnings(Warning):
            right = float(self.value())
            hints = list(self.hints(right))
        units = {"unit": self.shown_unit, "units": {self.unit: 1} | UNITS.get(self.unit, {})}
        return {"right": right, "relative": self.relative, "hints": hints, **units}


@dataclass(frozen=True)
class Verdict:
    """True if the answer is right. In a notebook it shows its message."""

    correct: bool
    message: str
    _awaited: Answer | None = field(default=None, compare=False)

    def __bool__(self) -> bool:
        return self.correct

    def __repr__(self) -> str:
        return self.message

    def _repr_html_(self) -> str:
        return f'<p class="verdict">{escape(self.message)}</p>'

    def _repr_mimebundle_(self, **_: Any) -> dict[str, Any]:
        from shiplib.display.output import is_static

        return {KEY_MIME_TYPE: self._awaited.key()} if self._awaited and is_static() else {}
