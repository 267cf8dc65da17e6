"""The six bulbs by Michell's theory. The hull is not thin, so only comparisons are kept."""

from functools import cache

import numpy as np
import pandas as pd

from shiplib._result import Floats, frozen
from shiplib.geometry import Hull
from shiplib.studies.pollution_vessel.lines import BASELINE, VARIANTS, hulls
from shiplib.studies.pollution_vessel.printed import LENGTH
from shiplib.water import KNOT
from shiplib.waves import michell, wave_profile

# Assumed: the text does not place the openings, so we watch the middle three fifths of the side.
SIDE = frozen(np.linspace(0.2, 0.8, 229) * LENGTH)
SIDE_SPEEDS_KN = frozen(np.arange(5, 16))
RESISTANCE_SPEEDS_KN = frozen(np.arange(10, 20.1, 0.5))
# The paper collects oil at 5 to 10 kn (section 3.1), and optimises for 10 to 15 kn (section 5.1).
COLLECTING_KN, OPTIMISED_KN = (5, 10), (10, 15)


def side_height(hull: Hull, speed: float) -> float:
    """From the lowest water to the highest along `SIDE` [m]."""
    return float(np.ptp(wave_profile(hull, speed, SIDE)))


@cache
def side_heights(variant: str) -> Floats:
    """`side_height` [m], indexed [bulb number (0 for none), speed in `SIDE_SPEEDS_KN`]."""
    return frozen([[side_height(h, kn * KNOT) for kn in SIDE_SPEEDS_KN] for h in hulls(variant)])


@cache
def resistances(variant: str) -> Floats:
    """Wave resistance [N], indexed [bulb number, speed in `RESISTANCE_SPEEDS_KN`]."""
    speeds = RESISTANCE_SPEEDS_KN * KNOT
    results = [michell(hull, speeds, bare=hull, trends_only=True) for hull in hulls(variant)]
    return frozen([r.wave_resistance for r in results])


def mean_over(values: Floats, speeds_kn: Floats, band: tuple[int, int]) -> Floats:
    """Each hull's mean over a band of speeds, in per cent of the bare hull's."""
    means = values[:, (speeds_kn >= band[0]) & (speeds_kn <= band[1])].mean(axis=1)
    return 100 * means / means[0]


def best_bulb(values: Floats) -> Floats:
    """The number of the bulb with the least value, the first row being the bare hull's."""
    return values[1:].argmin(axis=0) + 1


def scores(variant: str) -> dict[str, Floats]:
    """The three measures by which the bulbs are ranked, in per cent of the bare hull's."""
    heights, resistance = side_heights(variant), resistances(variant)
    return {
        "Height, 5–10 kn": mean_over(heights, SIDE_SPEEDS_KN, COLLECTING_KN),
        "Height, 10–15 kn": mean_over(heights, SIDE_SPEEDS_KN, OPTIMISED_KN),
        "R_W, 10–15 kn": mean_over(resistance, RESISTANCE_SPEEDS_KN, OPTIMISED_KN),
    }


def winners() -> pd.DataFrame:
    """For each variant and measure, the best bulb and its lead over No. 5 in points."""
    rows = {
        variant: {
            measure: f"No. {best_bulb(score)} ({score[5] - score[1:].min():.1f})"
            for measure, score in scores(variant).items()
        }
        for variant in VARIANTS
    }
    return pd.DataFrame.from_dict(rows, orient="index").rename_axis("Variant")


def grid_error() -> float:
    """The most that any bulb's mean height, less No. 5's, moves on half the offsets, in points."""
    coarse = [
        Hull(x=h.x[i], z=h.z[j], half_breadth=h.half_breadth[np.ix_(i, j)], draught=h.draught)
        for h in hulls(BASELINE)
        for i, j in [[np.unique([*range(0, n, 2), n - 1]) for n in h.half_breadth.shape]]
    ]
    rough = np.array([[side_height(h, kn * KNOT) for kn in SIDE_SPEEDS_KN] for h in coarse])
    shifts = np.array(
        [
            mean_over(rough, SIDE_SPEEDS_KN, band)
            - mean_over(side_heights(BASELINE), SIDE_SPEEDS_KN, band)
            for band in (COLLECTING_KN, OPTIMISED_KN)
        ]
    )
    return float(np.abs(shifts[:, 1:] - shifts[:, [5]]).max())
