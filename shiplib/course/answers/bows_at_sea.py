"""Answers for Bows at sea."""

from math import exp, gamma

from shiplib.course.answers import Answer
from shiplib.course.answers._method import Method, Trial

ANSWERS = {
    1: Answer(
        lambda: 300 * 1.5**2,
        "kN",
        slips={
            "The amplitude is half the height.": lambda: 300 * 3**2,
            "Added resistance grows as the square of the amplitude.": lambda: 300 * 1.5,
        },
    ),
    2: Answer(
        lambda: 6 * 900 / (900 + 250),
        "%",
        slips={"That is the calm-water figure. The total has grown.": lambda: 6},
    ),
    3: Answer(
        lambda: 100 * exp(-(5**2) / (2 * 2**2)),
        "%",
        slips={"m₀ is the square of the standard deviation.": lambda: 100 * exp(-(5**2) / 4)},
    ),
    4: Method(
        Trial(
            "For a response of 1 at every frequency",
            lambda mean: mean(lambda omega: 1 + 0 * omega, 4, 8),
            lambda: 4**2 / 8,
            "Check the spectrum's powers, and integrate from well below its peak to well above.",
            {
                "A wave's amplitude squared is 2 S dω. You left out the 2.": lambda r: r / 2,
                "The spectrum grows as the square of the height.": lambda r: r / 4,
            },
        ),
        Trial(
            "For a response that grows with the frequency",
            lambda mean: mean(lambda omega: omega, 2, 6),
            lambda: 2 * 173 * 2**2 / 6 / 4 * 691**-0.75 * gamma(0.75),
            "Call `response` with the frequency in rad/s, inside the integral. Go up to 6 rad/s.",
        ),
    ),
}
