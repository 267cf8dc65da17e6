"""The paper's rows of the ledger: its tables and regression, its bulbs' shapes, and their waves."""

from collections.abc import Mapping

import numpy as np

from shiplib.empirical import holtrop
from shiplib.geometry import kracht_parameters
from shiplib.ledger import Ledger
from shiplib.studies.pollution_vessel import analysis, printed
from shiplib.studies.pollution_vessel.lines import BASELINE, VARIANTS, hulls
from shiplib.studies.pollution_vessel.printed import CHOSEN_BULB, READINGS
from shiplib.water import KNOT

# What we take the word "low" to mean.
LOW_SHARE = 0.15


def regression_ledger() -> Ledger:
    """Tables 1 to 6, eqs. 1 to 47, and Figs. 20 and 21."""
    book = Ledger("pollution-vessel")
    for enter in (_table_3, _worked_values, _misprints, _figure_20, _figure_21):
        enter(book)
    return book


def _table_3(book: Ledger) -> None:
    implied = printed.particulars().set_index("Quantity")["Implied"]
    names = ["Block coefficient C_B", "Prismatic coefficient C_P", "Waterplane coefficient C_WP"]
    why = "They fit a length of 103 m, so the authors probably counted the bulb into the length"
    quantity = "C_B, C_P and C_WP, from the volume and areas"
    book.compare("Table 3", quantity, ["0.6", "0.615", "0.74"], implied[names], "-", why)
    why = "The printed area is 0.24 % larger than C_M B T; it may be that of another draught"
    book.compare(
        "Table 3", "C_M, from its area", "0.987", implied["Midship coefficient C_M"], "-", why
    )
    mass = implied["Displacement Δ [t]"]
    book.compare("Table 3", "Displacement, at 1.025 t/m³", "6400", mass, "t", tolerance=5)
    trimmed = analysis.ship().replace(trim=printed.TRIM)
    inverse = holtrop(trimmed, 10 * KNOT).coefficients["1/PB"]
    book.claim(
        "Table 4, eq. 37",
        "P_B has a value at the forward draught of Table 4",
        "T = 5.4 m, h_B = 3.6 m",
        f"1/P_B = {abs(inverse):.3f}",
        abs(inverse) > 1e-9,
        "T − 1.5 h_B is zero. The 5.4 m may have been copied from the bulb's height."
        " We use Table 3's 6 m",
    )


def _worked_values(book: Ledger) -> None:
    base = analysis.ship("coefficients")
    c = holtrop(base, 15 * KNOT).coefficients
    book.compare("Eqs. 5 to 7", "T/L", "0.063", base.draught / base.length)
    book.compare("Eq. 8", "c12", "0.540358", c["c12"])
    book.compare("Eqs. 19, 20", "c7", "0.1768", c["c7"])
    cut = "The paper truncates 5.65476"
    book.compare("Eq. 25", "L/B", "5.6547", base.length / base.beam, "-", cut, tolerance=1e-4)
    carried = "With the printed C_P; the paper carries its truncated L/B forward"
    book.compare("Eq. 26", "λ", "0.719649", c["lambda"], "-", carried, tolerance=3e-6)


def _misprints(book: Ledger) -> None:
    book.claim(
        "Eqs. 2, 27, 31 to 34, 44",
        "The formulae are Holtrop and Mennen's",
        "½ρSV²; V; 100 ∛(L³); L/0.75",
        "½ρSV² C_F; ∇; 100 ∇/L³; L/7.5",
        False,
        "Probably slips of typesetting or of scanning: the paper's own worked values are right",
    )
    increase = (0.105 * 150e-6 ** (1 / 3) - 0.005579) / printed.LENGTH ** (1 / 3)
    why = "Its left side reads C_A, but the sentence before it says that it is the increase"
    book.compare(
        "Eq. 47", "1000 × increase in C_A at 150 µm", "0.000", abs(1000 * increase), "-", why
    )
    why = "Holtrop and Mennen give one digit fewer"
    book.compare("Eq. 3", "Last exponent", "0.69061", 0.6906, "-", why, tolerance=5e-5)


def _figure_20(book: Ledger) -> None:
    knots = np.arange(1, 26)
    results = [holtrop(analysis.ship(reading), knots * KNOT) for reading in READINGS]
    wave, total, viscous = (
        np.array([getattr(r, name) for r in results]) for name in ("wave", "total", "viscous")
    )
    at_17, at_21, at_25 = (wave[:, knots == speed].ravel() for speed in (17, 21, 25))
    share = (wave / total)[:, knots <= 15].max()
    both = "Tested on both readings of Table 3"
    book.claim(
        "Fig. 20",
        "Viscous and total resistance",
        "Rise with speed",
        "Rise at every step from 1 to 25 kn",
        bool(np.all(np.diff([viscous, total]) > 0)),
        both,
    )
    book.claim(
        "Fig. 20",
        "Wave resistance up to 15 kn",
        "Low",
        f"At most {100 * share:.0f} % of the total",
        share < LOW_SHARE,
        f"{both}; we take low to mean under {100 * LOW_SHARE:.0f} %",
    )
    book.claim(
        "Fig. 20",
        "Wave resistance from 17 to 21 kn",
        "Constant",
        "Grows {:.1f} or {:.1f} times".format(*(at_21 / at_17)),
        None,
        "The curve does flatten near 19 kn, and rises far faster on either side. On the paper's"
        " graph, which we have not seen, that may well look level",
    )
    book.claim(
        "Fig. 20",
        "Wave resistance beyond 21 kn",
        "Rises steeply",
        "Grows {:.1f} or {:.1f} times by 25 kn".format(*(at_25 / at_21)),
        bool(np.all(at_25 / at_21 > (25 / 21) ** 4)),
        f"{both}; we take steeply to mean faster than V⁴",
    )


def _figure_21(book: Ledger) -> None:
    knots = np.arange(10, 21)
    same = holtrop(analysis.six_ships(counted=False), knots * KNOT)
    counted = holtrop(analysis.six_ships(counted=True), knots * KNOT)
    order = counted.wave.argsort(axis=0) + 1
    book.claim(
        "Fig. 21",
        "Holtrop-Mennen separates the six bulbs, at the printed L and ∇",
        "Six curves",
        f"Spread {analysis.spread(same.wave).max():.1f} %",
        analysis.spread(same.wave).max() > 1e-9,
        "The method sees only A_BT and h_B, which the six share. The authors probably added each"
        " bulb to the ship's length and volume",
    )
    with book.assuming("each bulb counted into the ship, which the paper does not state"):
        book.claim(
            "Fig. 21",
            "Least R_W from 10 to 15 kn, bulb counted into L and ∇",
            "Nos. 5 and 6",
            "Nos. {1} and {0}".format(*order[:2, 0]),
            bool(np.all(order[:2, knots <= 15] >= 5)),
            "It is the effect of a longer ship, not of interference",
        )
        book.claim(
            "Fig. 21",
            "Speed from which No. 6 is best, bulb counted into L and ∇",
            "16 kn",
            f"{knots[order[0] == 6][0]} kn, the lowest tried",
            knots[order[0] == 6][0] == 16,
            "R_W then falls with length at every speed",
        )
        viscous = analysis.spread(counted.viscous).max()
        book.claim(
            "Section 6",
            "Viscous resistance of the six bulbs",
            "Nearly the same",
            f"Spread {viscous:.1f} %",
            viscous < 1,
            "We allow 1 %",
        )


SHAPE_TOLERANCE = 0.05
# What we take "horizontal" to mean: a tenth of the bare hull's wave height is left.
FLAT_SHARE = 0.1
_ASSUMED, _LINES = "By Michell's theory", "our own lines"


def shape_ledger() -> Ledger:
    """Table 4's areas and volumes, against bulbs built from its other rows."""
    book = Ledger("pollution-vessel")
    with book.assuming("our own nose and gooseneck, which were not fitted to it"):
        built = [kracht_parameters(hulls(BASELINE)[number]) for number in printed.BULBS]
        for name, theirs, ours, unit in (
            ("A_BL", "lateral_area", "lateral_area", "m²"),
            ("V_PR", "volume", "protruding_volume", "m³"),
        ):
            texts = [f"{getattr(bulb, theirs):.2f}" for bulb in printed.BULBS.values()]
            values, label = [getattr(k, ours) for k in built], f"{name} of Nos. 1 to 6"
            book.compare("Table 4", label, texts, values, unit, relative=SHAPE_TOLERANCE)
        centre = kracht_parameters(hulls(BASELINE)[printed.INITIAL_BULB]).section_centre
        why = "The printed h_B equals Table 4's nose height Z_B; our section's centroid lies lower"
        book.compare("Table 3", "h_B of No. 3", "3.6", centre, "m", why, relative=SHAPE_TOLERANCE)
    return book


def michell_ledger() -> Ledger:
    """Fig. 24 and the choice of bulb, by thin-ship theory."""
    book = Ledger("pollution-vessel")
    with book.assuming(_LINES):
        by_variant = [analysis.scores(variant) for variant in VARIANTS]
        for source, quantity, measure in (
            ("Fig. 24", "Least wave resistance from 10 to 15 kn", "R_W, 10–15 kn"),
            ("Sections 6.2, 7", "Flattest water along the side, 10 to 15 kn", "Height, 10–15 kn"),
            ("Sections 3.1, 7", "Flattest water along the side, 5 to 10 kn", "Height, 5–10 kn"),
        ):
            best = np.array([analysis.best_bulb(score[measure]) for score in by_variant])
            computed = f"No. {best[0]}, and in {np.sum(best == best[0])} of {best.size} variants"
            why = f"{_ASSUMED}, as a mean over the speeds"
            book.claim(source, quantity, "Nos. 5 and 6", computed, best[0] >= 5, why)

        resistance = analysis.resistances(BASELINE)
        last_lost = analysis.RESISTANCE_SPEEDS_KN[analysis.best_bulb(resistance) != 6].max()
        onset = analysis.RESISTANCE_SPEEDS_KN[last_lost < analysis.RESISTANCE_SPEEDS_KN].min()
        why = f"{_ASSUMED}, in steps of 0.5 kn"
        book.compare(
            "Section 6", "Speed from which No. 6 is best", "16", onset, "kn", why, tolerance=1
        )

        heights = analysis.side_heights(BASELINE)[:, analysis.SIDE_SPEEDS_KN >= 10]
        left = (heights[CHOSEN_BULB] / heights[0]).min()
        book.claim(
            "Sections 4.3, 7",
            "Water along the side with No. 5, 10 to 15 kn",
            "Horizontal",
            f"At best {100 * left:.0f} % of the bare hull's height",
            left < FLAT_SHARE,
            f"{_ASSUMED}; we allow {100 * FLAT_SHARE:.0f} %. A bulb cannot cancel the shoulders'"
            " waves or the drawdown beside the hull",
        )
    return book


ALIKE_PERCENT = 2.0


def panel_ledger(runs: Mapping[float, analysis.Run]) -> Ledger:
    """The paper's conclusions by the panel method. One that the error bars leave open says so."""
    book = Ledger("pollution-vessel")
    slow = {kn: run for kn, run in runs.items() if kn < 10}
    runs = {kn: run for kn, run in runs.items() if 10 <= kn <= 15}

    def enter(source: str, what: str, printed: str, found: str, holds: bool, decided: bool) -> None:
        quantity = f"{what}, mean of 10 to 15 kn, by panels"
        with book.assuming(_LINES):
            book.claim(source, quantity, printed, found, holds if decided else None)

    height, cuts = analysis.mean(runs, "height"), analysis.mean(runs, "by_cuts")
    for source, what, measure in (
        ("Fig. 24", "Least wave resistance", cuts),
        ("Sections 6.2, 7", "Flattest water along the side", height),
    ):
        long_ones = [number >= CHOSEN_BULB for number in measure.contenders()]
        found = f"The error bars allow {analysis.named(measure.contenders()).replace('Any', 'any')}"
        enter(source, what, "Nos. 5 and 6", found, all(long_ones), len(set(long_ones)) == 1)
    for what, measure, scale, unit in (
        ("Wave resistance with No. 5", cuts, 1e-3, "kN"),
        ("Wave height along the side with No. 5", height, 100, "cm"),
    ):
        change = measure.less(0)
        value, error = change.finest[CHOSEN_BULB], change.error[CHOSEN_BULB]
        found = f"{analysis.with_error(change, CHOSEN_BULB, scale)} {unit} against the bare hull"
        enter("Section 7", what, "Reduced", found, value < 0, abs(value) > error)
    gap, per_cent = cuts.less(CHOSEN_BULB), 100 / cuts.finest[CHOSEN_BULB]
    found = f"{analysis.with_error(gap, 6, per_cent)} %, where we allow {ALIKE_PERCENT:g} %"
    excess, error = per_cent * abs(gap.finest[6]) - ALIKE_PERCENT, per_cent * gap.error[6]
    what = "Wave resistance of No. 6 against No. 5"
    enter("Section 6.2", what, "The same", found, excess < 0, abs(excess) > error)
    if slow:
        knots = min(slow)
        left = slow[knots].height.finest[CHOSEN_BULB] / slow[knots].height.finest[0]
        with book.assuming(_LINES):
            quantity = f"Water along the side with No. 5, at {knots:g} kn, by panels"
            found = f"{100 * left:.0f} % of the bare hull's height"
            book.claim("Sections 3.1, 7", quantity, "Horizontal", found, left < FLAT_SHARE)
    return book
