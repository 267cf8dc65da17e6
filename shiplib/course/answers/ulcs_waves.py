from shiplib.course.answers import Answer
from shiplib.studies.ulcs.analysis import DESIGN_SPEED, michell_coefficients
from shiplib.water import KNOT, G


def _speed_kn(heads: float) -> float:
    return (heads * G * 0.0288 * 371) ** 0.5 / KNOT


def _megawatts(speed_power: int) -> float:
    return 0.5 * 1025 * DESIGN_SPEED**speed_power * 24_900 * 3.94e-3 / 1e6


def _break_even_scale() -> float:
    terms = michell_coefficients("A3", DESIGN_SPEED).iloc[0]
    return -terms["interference"] / terms["bulb"]


ANSWERS = {
    1: Answer(lambda: _speed_kn(2), "kn", slips={"The head is V²/2g.": lambda: _speed_kn(1)}),
    2: Answer(
        lambda: _megawatts(3),
        "MW",
        slips={"That is the resistance in MN: multiply by the speed.": lambda: _megawatts(2)},
        speed_power=3,
    ),
    3: Answer(
        lambda: _break_even_scale() / 2,
        "",
        slips={"At that size the bulb saves nothing.": _break_even_scale},
    ),
}
