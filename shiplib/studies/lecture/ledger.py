"""The lecture's rules and claims, put to the test.

Its rules are in `shiplib.empirical`. Its claims about waves are tried with Michell's theory on
the Wigley hull, which is thin enough for that theory.
"""

import numpy as np
import pandas as pd

from shiplib._result import Floats
from shiplib.empirical import bulb_rules as rules
from shiplib.empirical.bulb_rules import KRACHT_RANGES
from shiplib.empirical.friction import ittc57
from shiplib.geometry import Bulb, Hull, wigley_hull
from shiplib.ledger import Ledger
from shiplib.ship import Ship
from shiplib.water import SEA_WATER, G
from shiplib.waves import michell, wave_amplitude

# Our own choice, with the middle of Kracht's ranges for breadth, length and section.
TRIAL_BULB = Bulb(length=2.45, breadth=1.85, height=2.8, area=3.9, section="oval")


def table_ships() -> Ship:
    """A ship for each cell of the table of section areas."""
    length = 30 * rules.TABLE_LENGTH_BEAM[:, None]
    return Ship(
        length=length,
        beam=30,
        draught=11,
        volume=length * 30 * 11 * rules.TABLE_BLOCK,
        midship_coefficient=0.98,
        waterplane_coefficient=0.9,
    )


def area_table() -> pd.DataFrame:
    """The table of section areas, as text."""
    blocks = [f"{block:.2f}" for block in rules.TABLE_BLOCK]
    values = np.column_stack([rules.TABLE_LENGTH_BEAM, rules.TABLE_AREA_PERCENT])
    return pd.DataFrame(values, columns=["L/B", *blocks]).map("{:.1f}".format)


def lecture_ledger() -> Ledger:
    """The lecture's rows of the reproduction ledger."""
    book = Ledger("lecture")
    _enter_speed_claims(book)
    _enter_shape_claims(book)
    _enter_length_rules(book)
    _enter_area_rules(book)
    return book


def _speed(hull: Hull, froude: float | Floats) -> Floats:
    return np.asarray(froude) * np.sqrt(G * hull.length)


def _saving(bare: Hull, bulb: Bulb, froude: Floats) -> Floats:
    """The share of wave resistance and plate friction that the bulb saves."""
    speed = _speed(bare, froude)
    stress = 0.5 * SEA_WATER.density * speed**2 * ittc57(speed * bare.length / SEA_WATER.viscosity)
    plain, bulbous = (
        michell(hull, speed, bare=hull, trends_only=True).wave_resistance
        + stress * hull.wetted_area
        for hull in (bare, bare.with_bulb(bulb))
    )
    return 1 - bulbous / plain


def _enter_speed_claims(book: Ledger) -> None:
    froude = np.linspace(0.05, 1, 96)
    saving = _saving(wigley_hull(), TRIAL_BULB, froude)
    best = int(np.argmax(saving))
    losses = np.flatnonzero(saving <= 0)
    low = froude[losses[losses < best].max(initial=-1) + 1]
    high = froude[losses[losses > best].min(initial=froude.size) - 1]
    trial = (
        "Michell's theory and plate friction, for a bulb of Kracht's middle proportions on the"
        " Wigley hull. The lecture does not give Wigley's own hull and bulb, and the limits move"
        f" with both. It saves more than 1 % from Fn {_span(froude[saving > 0.01], 2)}"
    )
    with book.assuming("our own hull and bulb"):
        for end, printed, computed in (("Lowest", "0.238", low), ("Highest", "0.563", high)):
            quantity = f"{end} Froude number at which a bulb pays"
            book.compare("Slide 9", quantity, printed, computed, "-", trial, relative=0.1)
    book.claim(
        "Slide 9",
        "A bulb's effect as speed rises",
        "negative, then positive up to a maximum, then tending to zero",
        f"{saving[0]:+.1%} at Fn 0.05, {saving[best]:+.1%} at Fn {froude[best]:.2f},"
        f" {saving[-1]:+.1%} at Fn 1",
        saving[0] < 0 < saving[best] and abs(saving[-1]) < saving[best] / 2,
        "The saving in the same trial. It holds if the signs agree and less than half of the peak"
        " is left at Fn 1",
    )


def _enter_shape_claims(book: Ledger) -> None:
    bare = wigley_hull()
    speed = float(_speed(bare, 0.3))

    def wave(bulb: Bulb, hull: Hull = bare) -> complex:
        with_bulb = wave_amplitude(hull.with_bulb(bulb), speed, 0.0)
        return complex(with_bulb - wave_amplitude(hull, speed, 0.0))

    own = wave(TRIAL_BULB)
    area, breadth, length = TRIAL_BULB.area, TRIAL_BULB.breadth, TRIAL_BULB.length
    longer = TRIAL_BULB.replace(length=1.5 * length, breadth=breadth / 1.5, area=area / 1.5)
    fuller = TRIAL_BULB.replace(breadth=1.5 * breadth, area=1.5 * area)
    changes = np.array([wave(longer), wave(fuller)]) / own
    shift, size = abs(np.angle(changes, deg=True)), abs(changes)
    with book.assuming("our own hull and bulb"):
        book.claim(
            "Slide 8",
            "What sets the bulb's wave",
            "length sets its phase, volume its size",
            f"1.5 times the length: {shift[0]:.0f}° and ×{size[0]:.2f}; 1.5 times the volume:"
            f" {shift[1]:.0f}° and ×{size[1]:.2f}",
            shift[0] > shift[1] and abs(np.log(size[1])) > abs(np.log(size[0])),
            "The transverse wave at Fn 0.3. Length and protruding volume each grow by half, with"
            " the other held. Length must turn the phase more, and volume change the size more",
        )
    deep = wigley_hull(draught=30)
    near, far = (
        abs(wave(bulb, deep)) / (deep.with_bulb(bulb).volume - deep.volume)
        for bulb in (TRIAL_BULB.replace(height=27), TRIAL_BULB.replace(height=3))
    )
    book.claim(
        "Slide 23",
        "A deeply immersed bulb",
        "has no effect",
        f"its wave at 27 m depth is {far / near:.0%} of that at 3 m",
        far < 0.1 * near,
        "For the same added volume, at Fn 0.3 on a Wigley hull 30 m deep. It holds below 10 %",
    )


def _span(values: Floats, digits: int = 3) -> str:
    return f"{np.min(values):.{digits}f} to {np.max(values):.{digits}f}"


def _share_within(values: Floats, low: float, high: float) -> float:
    return float(np.mean((values >= low) & (values <= high)))


def _enter_length_rules(book: Ledger) -> None:
    ships, kracht = table_ships(), KRACHT_RANGES["length"]
    with book.assuming("ships of our own, and the lecture does not claim it"):
        for conditions, (_, constant) in rules.LENGTH_RULES.items():
            ratios = rules.bulb_length_ratio(ships, conditions=conditions)
            share = _share_within(ratios, *kracht)
            reason = (
                f"{share:.0%} of the 91 ships of slide 19 fall in the range; it holds above half"
            )
            if share <= 0.5:
                flipped = _share_within(ratios - 2 * constant, *kracht)
                reason += f". With −{constant} for the printed +{constant}, {flipped:.0%} do"
            book.claim(
                "Slides 13, 17",
                f"C_LPR by the rule for {conditions}, against Kracht's range",
                "0.018 to 0.031",
                _span(ratios),
                share > 0.5,
                reason,
            )
    slenderness = rules.TABLE_LENGTH_BEAM[6]
    book.claim(
        "Slide 17",
        "The similar-ship rule, given a ship's twin",
        "a product of the two L/B",
        f"C_LPR changes by {-0.004 * slenderness**2:.3f} at L/B = {slenderness:g}",
        False,
        "As printed it gives a negative length, so a minus sign has probably been lost. We use the"
        " difference of the two L/B, which gives a twin the same bulb",
    )


def _enter_area_rules(book: Ledger) -> None:
    table = rules.bulb_area_ratio(table_ships())
    as_area = _share_within(table, *KRACHT_RANGES["cross_section"])
    as_breadth = _share_within(table, *KRACHT_RANGES["breadth"])
    book.claim(
        "Slides 19, 20",
        "What the 13 × 7 table holds",
        "C_BB, and B_B follows from it",
        f"{as_breadth:.0%} of it lies in Kracht's range of C_BB, {as_area:.0%} in that of C_ABT",
        as_breadth > as_area,
        "The heading is probably a slip for C_ABT, which is how the last line of slide 20 uses it."
        " We take the breadth from Kracht's range",
    )
    lowest, highest = rules.bulb_area_ratio_for_speed(rules.AREA_RULE_FROUDE_RANGE)
    at_printed_limit = lowest + (highest - lowest) * (1.45 - 0.22) / (0.45 - 0.22)
    book.claim(
        "Slide 18",
        "Range of the rule C_ABT = 40 Fn − 3.5",
        "Fn 0.22 to 1.45",
        f"{lowest:.1%} to {at_printed_limit:.1%} of the midship section",
        at_printed_limit <= 0.2,
        "The rule is in per cent, and no bulb in the lecture exceeds 20 %. The limit is probably"
        f" 0.45, which gives {highest:.1%}",
    )
    blocks = {"general cargo": (0.65, 0.75), "bulk carrier": (0.75, 0.85), "tanker": (0.8, 0.85)}
    with book.assuming("ships of our own"):
        for kind, (low, high) in blocks.items():
            own = table[4:10, abs(rules.TABLE_BLOCK - (low + high) / 2) < (high - low) / 2 + 1e-9]
            typical = rules.TYPICAL_AREAS[kind]
            book.claim(
                "Slide 18",
                f"Typical C_ABT of a {kind} ship"
                if "cargo" in kind
                else f"Typical C_ABT of a {kind}",
                f"{100 * typical[0]:.0f} to {100 * typical[1]:.0f} %",
                f"{_span(100 * own, 1)} %",
                _share_within(own, *typical) > 0.5,
                f"From the table, for C_B of {low} to {high} and L/B of 5.6 to 6.6. Most"
                " cells must fall in the range",
            )
