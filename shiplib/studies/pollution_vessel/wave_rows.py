"""The ledger's rows for the bulbs' shapes, and for the paper's conclusions about their waves."""

import numpy as np

from shiplib.geometry import kracht_parameters
from shiplib.ledger import Ledger
from shiplib.studies.pollution_vessel import printed
from shiplib.studies.pollution_vessel.lines import BASELINE, VARIANTS, hulls
from shiplib.studies.pollution_vessel.wave_theory import (
    RESISTANCE_SPEEDS_KN,
    SIDE_SPEEDS_KN,
    best_bulb,
    resistances,
    scores,
    side_heights,
)

SHAPE_TOLERANCE = 0.05
# What we take "horizontal" to mean: a tenth of the bare hull's wave height is left.
FLAT_SHARE = 0.1
_ASSUMED = "By Michell's theory on assumed lines"


def shape_ledger() -> Ledger:
    """Table 4's areas and volumes, against bulbs built from its other rows."""
    book = Ledger("pollution-vessel")
    why = "Our nose and gooseneck are assumed, and were not fitted to this value"
    for number, target in printed.BULBS.items():
        k = kracht_parameters(hulls(BASELINE)[number])
        for name, value, built, unit in (
            ("A_BL", target.lateral_area, k.lateral_area, "m²"),
            ("V_PR", target.volume, k.protruding_volume, "m³"),
        ):
            label = f"{name} of No. {number}"
            book.compare(
                "Table 4", label, f"{value:.2f}", built, unit, why, relative=SHAPE_TOLERANCE
            )
    centre = kracht_parameters(hulls(BASELINE)[printed.INITIAL_BULB]).section_centre
    why = "The printed h_B equals Table 4's nose height Z_B; our section's centroid lies lower"
    book.compare("Table 3", "h_B of No. 3", "3.6", centre, "m", why, relative=SHAPE_TOLERANCE)
    return book


def michell_ledger() -> Ledger:
    """Fig. 24 and the choice of bulb, by thin-ship theory."""
    book = Ledger("pollution-vessel")
    by_variant = [scores(variant) for variant in VARIANTS]
    for source, quantity, measure in (
        ("Fig. 24", "Least wave resistance from 10 to 15 kn", "R_W, 10–15 kn"),
        ("Sections 6.2, 7", "Flattest water along the side, 10 to 15 kn", "Height, 10–15 kn"),
        ("Sections 3.1, 7", "Flattest water along the side, 5 to 10 kn", "Height, 5–10 kn"),
    ):
        best = np.array([best_bulb(score[measure]) for score in by_variant])
        computed = f"No. {best[0]}, and in {np.sum(best == best[0])} of {best.size} variants"
        why = f"{_ASSUMED}, as a mean over the speeds"
        book.claim(source, quantity, "Nos. 5 and 6", computed, best[0] >= 5, why)

    resistance = resistances(BASELINE)
    last_lost = RESISTANCE_SPEEDS_KN[best_bulb(resistance) != 6].max()
    onset = RESISTANCE_SPEEDS_KN[last_lost < RESISTANCE_SPEEDS_KN].min()
    why = f"{_ASSUMED}, in steps of 0.5 kn"
    book.compare("Section 6", "Speed from which No. 6 is best", "16", onset, "kn", why, tolerance=1)

    heights = side_heights(BASELINE)[:, SIDE_SPEEDS_KN >= 10]
    left = (heights[printed.CHOSEN_BULB] / heights[0]).min()
    book.claim(
        "Sections 4.3, 7",
        "Water along the side with No. 5, 10 to 15 kn",
        "Horizontal",
        f"At best {100 * left:.0f} % of the bare hull's height",
        left < FLAT_SHARE,
        f"{_ASSUMED}; we allow {100 * FLAT_SHARE:.0f} %. A bulb cannot cancel the shoulders' waves"
        " or the drawdown beside the hull",
    )
    return book
