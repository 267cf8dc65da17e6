"""Check a function that a student has written, by trying it on cases whose answers are known."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np

from shiplib.course.answers import Verdict


@dataclass(frozen=True)
class Trial:
    """One `case`, in words. `run` calls the student's function, and `right` gives the answer.

    Each of the `slips` takes that answer, and gives what a known mistake makes of it. Any other
    miss gets the `advice`. The `tolerance` is a share of the answer's largest value.
    """

    case: str
    run: Callable[[Callable[..., Any]], Any]
    right: Callable[[], Any]
    advice: str
    slips: Mapping[str, Callable[[Any], Any]] = field(default_factory=dict)
    tolerance: float = 0.02

    def fault(self, function: Callable[..., Any]) -> str:
        right = np.asarray(self.right(), dtype=float)
        try:
            with np.errstate(all="ignore"):
                given = np.asarray(self.run(function), dtype=float)
        except NotImplementedError:
            raise
        except Exception as error:
            return f"your function stopped with {type(error).__name__}: {error}"
        if given.shape != right.shape:
            return f"the result has the shape {given.shape}, and should have {right.shape}."
        if not np.isfinite(given).all():
            return "the result is not a number. Look for a missing return, or a division by zero."

        def near(target: Any) -> bool:
            return bool(np.abs(given - target).max() <= self.tolerance * np.abs(target).max())

        if near(right):
            return ""
        worst = np.argmax(np.abs(given - right))
        hint = next((hint for hint, slip in self.slips.items() if near(slip(right))), self.advice)
        return f"you get {given.flat[worst]:.3g} where {right.flat[worst]:.3g} is right. {hint}"


class Method:
    """Trials in rising order of difficulty, so that the first to fail points at the mistake."""

    def __init__(self, *trials: Trial) -> None:
        self.trials = trials

    def judge(self, function: Any) -> Verdict:
        if not callable(function):
            return Verdict(False, "Give your function itself, without brackets after its name.")
        try:
            for passed, trial in enumerate(self.trials):
                if fault := trial.fault(function):
                    score = f"{passed} of {len(self.trials)} trials passed."
                    return Verdict(False, f"{score} {trial.case}, {fault}")
        except NotImplementedError:
            return Verdict(False, "Write the missing lines in place of each `raise`.")
        return Verdict(True, f"Correct: your function passes all {len(self.trials)} trials.")
