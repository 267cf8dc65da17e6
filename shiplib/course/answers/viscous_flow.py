"""Answers for Viscous flow."""

import numpy as np

from shiplib.course.answers import Answer
from shiplib.course.answers._method import Method, Trial
from shiplib.empirical import ittc57


def _centre_mm() -> float:
    return float(1000 * 50 * 1.14e-6 / (2.2 * (ittc57(2.2 * 7.28 / 1.14e-6) / 2) ** 0.5))


_S = np.linspace(0, 100, 1001)
_SLOWING = 10 - 0.03 * _S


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
    5: Method(
        Trial(
            "On a flat plate",
            lambda march: march(_S, np.full(_S.size, 10.0), 0.002, 1.3, 0.01),
            lambda: 0.11,
            "With a steady outer speed, θ grows from its start by c_f/2 for each metre.",
            {
                "The first term is c_f/2, not c_f.": lambda _: 0.21,
                "Begin from `start`, not from zero.": lambda _: 0.1,
            },
        ),
        Trial(
            "In a slowing stream, with no friction",
            lambda march: march(_S, _SLOWING, 0, 1.3, 0.01),
            lambda: 0.01 / 0.7**3.3,
            "The second term is (H + 2) θ/q times dq/ds, with the θ that you have reached.",
            {
                "A slowing stream thickens the layer. Check the sign.": lambda _: 0.01 * 0.7**3.3,
                "The factor is H + 2.": lambda _: 0.01 / 0.7**2.3,
                "You left out the term in dq/ds.": lambda _: 0.01,
            },
        ),
        Trial(
            "With both terms, and another shape factor",
            lambda march: march(_S, _SLOWING, 0.002, 1.6, 0.01),
            lambda: (0.01 + (1 - 0.7**4.6) / (3 * 4.6)) / 0.7**3.6,
            "Add both terms at every step, and use the `shape` that you are given.",
        ),
    ),
}
