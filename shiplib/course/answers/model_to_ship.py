"""Answers for From model to ship."""

from shiplib.course.answers import Answer
from shiplib.empirical import ittc57, ittc78, ittc78_power
from shiplib.studies.validation.printed import (
    KCS_LARGE,
    KCS_MODEL_WAKE,
    KCS_ROTATIVE,
    KP505,
    KP505_CURVE,
)


def _plate() -> float:
    return float(ittc57(2.196 * 7.279 / 1.27e-6) * 999.5 / 2 * 2.196**2 * 9.553)


def _ships_saving() -> float:
    ship = ittc78(KCS_LARGE, scale=230 / KCS_LARGE.length, form_factor=1.1, frontal_area=1000)
    return float(5 * KCS_LARGE.total_coefficient[4] / ship.total_coefficient[4])


def _power(form_factor: float) -> float:
    scale = 230 / KCS_LARGE.length
    ship = ittc78(KCS_LARGE, scale=scale, form_factor=form_factor, frontal_area=1000)
    behind = {"model_wake": KCS_MODEL_WAKE, "rotative_efficiency": KCS_ROTATIVE}
    chain = ittc78_power(ship, KP505, KP505_CURVE, thrust_deduction=0.15, **behind)
    return float(chain.delivered_power[4])


ANSWERS = {
    1: Answer(
        lambda: 85.4 - 1.1 * _plate(),
        "N",
        slips={"You left out the form factor.": lambda: 85.4 - _plate()},
    ),
    2: Answer(
        lambda: 0.24 + 0.21 * 0.52,
        "fraction",
        slips={
            "Only the part above t + 0.04 shrinks.": lambda: 0.45 * 0.52,
            "You left out the rudder's 0.04.": lambda: 0.2 + 0.25 * 0.52,
        },
    ),
    3: Answer(
        _ships_saving,
        "%",
        slips={"That is the model's. The ship has a smaller C_T to take it from.": lambda: 5},
    ),
    4: Answer(lambda: 100 * (1 - _power(1.15) / _power(1.10)), "%", relative=0.05),
}
