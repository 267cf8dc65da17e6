"""Answers for Viscous flow."""

from shiplib.course.answers import Answer
from shiplib.empirical import ittc57


def _centre_mm() -> float:
    return float(1000 * 50 * 1.14e-6 / (2.2 * (ittc57(2.2 * 7.28 / 1.14e-6) / 2) ** 0.5))


ANSWERS = {
    1: Answer(
        lambda: 2 * _centre_mm(),
        "mm",
        slips={
            "That is the height of its centre. The cell is twice as thick.": _centre_mm,
            "The wall stress over the density is V² C_F / 2.": lambda: 2**0.5 * _centre_mm(),
        },
    ),
    2: Answer(
        lambda: 1.140 - 0.03 / 2,
        relative=0.002,
        slips={"That is only the next step. Add all that are still to come.": lambda: 1.13},
    ),
    3: Answer(
        lambda: 6 * 16 / 60,
        "hours",
        slips={"The steps double too.": lambda: 0.8},
    ),
}
