"""The study's rows of the ledger."""

import numpy as np

from shiplib.design import GainMap
from shiplib.fleet import sensitivity
from shiplib.ledger import Ledger
from shiplib.studies.lng_fleet.analysis import null_trial, planted_trial

_SENSORS = ("speed_log", "speed_offset", "draught", "torque")


def lng_fleet_ledger(gains: GainMap | None = None) -> Ledger:
    """What the study prints. No agreement of a synthetic curve with it counts as reproduction."""
    book = Ledger("lng-fleet")
    if gains is not None:
        with book.assuming("our own carrier and bulb, by the panel method"):
            _computed_trends(book, gains)
    with book.assuming("a synthetic fleet and assumed errors"):
        _robustness(book)
    return book


def _computed_trends(book: Ledger, gains: GainMap) -> None:
    """The map's first two draughts are ballast, and its last is the design's."""
    saved = 100 * gains.saving("Bulb", "No bulb").share
    lighter, ballast, part, laden = saved[[0, 1, -2, -1]]
    for source, quantity, printed, found, holds in (
        ("Fig. 6", "Saving against Fn", "negative at low Fn, rising with it",
         f"laden {laden[0]:+.0f} to {laden[-1]:+.0f} %",
         (saved[:, 0] < 0).all() and (np.diff(saved) > 0).all()),
        ("Fig. 7", "Ballast, lowest Fn", "better as the bulb emerges",
         f"{ballast[0]:+.0f} %, then {lighter[0]:+.0f} %", lighter[0] > ballast[0]),
        ("Fig. 7", "Ballast, 18 kn", "worse with C_ZB, but still saving",
         f"{ballast[-2]:+.0f} %, then {lighter[-2]:+.0f} %", ballast[-2] > lighter[-2] > 0),
        ("Fig. 8", "Laden, every Fn", "best at the design draught",
         f"at {(laden > part).sum()} of {laden.size} speeds", (laden > part).all()),
    ):  # fmt: skip
        book.claim(source, f"{quantity}, computed", printed, found, holds)


def _robustness(book: Ledger) -> None:
    found, null = planted_trial().performance, null_trial().performance
    errors = sensitivity(found, quantity="reduction")
    trends = errors.detection.query("feature != 'level' and abs(estimate) > 1.96 * sampling")
    moved = errors.ranking.melt(["condition", "error", "size"], var_name="feature").merge(trends)
    share = (moved.value / moved.estimate).abs().groupby(moved.error).max()
    test = (
        "Tested on the synthetic fleet: every clear trend of ΔC_P∇R must keep its sign under"
        " errors of twice the assumed size"
    )
    for source, names in (
        ("sensors", list(_SENSORS)),
        ("baseline", share.index.difference(_SENSORS)),
    ):
        worst = share[names].idxmax()
        book.claim(
            "§4.2",
            f"Effect of errors in the {source}",
            "the curves shift, and the trends remain",
            f"a trend changes by up to {2 * share[worst]:.0%} ({worst.replace('_', ' ')})",
            2 * share[worst] < 1,
            test,
        )
    level = sensitivity(found).detection.query("feature == 'level'").smallest.min()
    book.claim(
        "§7",
        "The size of the saving",
        "depends on the measurements and on Holtrop, and cannot be relied on",
        f"under {level:.0%} of the power cannot be told from nothing",
        level > 0.05,
        "With the assumed errors, on the illustrative ship. The test is a limit above 5 %",
    )
    false = sensitivity(null).detection.query("feature == 'speed_trend'")
    clearest = false.loc[(false.estimate / false.sampling).abs().idxmax()]
    book.claim(
        "§7",
        "A trend with Fn is the bulb's",
        "the expected trends show, so the method serves for optimisation",
        f"a fleet with no bulb effect shows a trend of {100 * clearest.estimate:+.1f} points",
        abs(clearest.estimate) < 1.96 * clearest.sampling,
        "A synthetic counter-example, which says nothing of the study's own ships: Holtrop's error"
        " also varies with speed. Advice on draught survives it if it seeks the least power",
    )
