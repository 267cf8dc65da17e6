"""Ledger rows that need only arithmetic on what the study prints."""

from itertools import product

import numpy as np

from shiplib.design.quadratic import Case
from shiplib.ledger import Ledger
from shiplib.studies.gooseneck_ferry import printed
from shiplib.studies.gooseneck_ferry.lines import VOLUME_FACTOR, fullness
from shiplib.studies.gooseneck_ferry.printed import BOUNDS, DESIGNS, REGRESSION, TABLE_III
from shiplib.water import G


def rounding_range(case: Case) -> tuple[float, float]:
    """The least and most of the regression over all that rounds to `case` at three decimals."""
    shifts = np.array(list(product((-5e-4, 0, 5e-4), repeat=len(case)))).T
    values = REGRESSION({name: case[name] + s for name, s in zip(case, shifts, strict=True)})
    return float(np.min(values)), float(np.max(values))


def printed_ledger() -> Ledger:
    """Tables I to III and eq. 1, checked against each other."""
    book = Ledger("gooseneck-ferry")
    _particulars(book)
    _estimates(book)
    _optimum(book)
    _unpublished(book)
    return book


def _particulars(book: Ledger) -> None:
    block = printed.VOLUME / (printed.LENGTH * printed.BEAM * printed.DRAUGHT)
    reason = "From the printed volume and dimensions; the gap is 0.2 %"
    book.compare("Table I", "Block coefficient", "0.512", block, reason=reason)
    froude = printed.SPEED / np.sqrt(G * printed.LENGTH)
    reason = "On L_BP. A waterline about 2 m longer would give the printed value"
    book.compare("Table I", "Froude number at 18 kn", "0.235", froude, reason=reason)
    cut = printed.BEAM / printed.LENGTH
    book.compare("§II A", "y/L of a wave cut one breadth from the centreline", "0.141", cut)
    residuary = printed.WAVE_SHARE * printed.WAVE_SAVING
    residuary += (1 - printed.WAVE_SHARE) * printed.FORM_SAVING
    book.claim(
        "§II A, Fig. 2a",
        "Tank and simulation agree closely on hull 01",
        "15 % less pressure resistance",
        f"{100 * residuary:.0f} % less residuary resistance",
        abs(residuary - 0.15) <= 0.05,
        "The tank's 44 % of 38 % and 15 % of 62 %, added; allowed 5 points. They agree in sign."
        " The text is terse here, and Fig. 2a, which may settle it, is not in our copy",
    )
    ratio = VOLUME_FACTOR * fullness(DESIGNS["Hull 01"])
    book.claim(
        "§II B",
        "The volume ratio is the bulb's volume over the ship's",
        "0.058 for hull 01",
        f"{ratio:.1f} times A_BT × L_PR",
        ratio <= 1.5,
        "No protruding bulb holds 1.5 times that prism. We read the ratio as ten times the"
        " fraction; the study may instead count volume aft of the perpendicular",
    )


def _estimates(book: Ledger) -> None:
    low, high = BOUNDS["C_LPR"]
    lengths = [case["C_LPR"] for case in TABLE_III.values()]
    book.claim(
        "Table III",
        "C_LPR lies within its bounds",
        " and ".join(f"{length:.3f}" for length in lengths),
        f"{lengths[0] / high:.1f} and {lengths[1] / high:.1f} times the upper bound",
        all(low <= length <= high for length in lengths),
        "A decimal point seems to have moved. We build the bulbs with a tenth of these",
    )
    for name, estimate in printed.ESTIMATES.items():
        least, most = rounding_range(TABLE_III[name])
        reason = f"Rounding of the inputs allows only {least:.3f} to {most:.3f}"
        quantity = f"C_P of {name.lower()}, C_LPR as printed"
        book.compare(
            "Eq. 1, Table III", quantity, estimate, REGRESSION(TABLE_III[name]), "-", reason
        )
        value = REGRESSION(DESIGNS[name])
        reason = f"{value / float(estimate):.2f} times the printed value; we cannot say why"
        quantity = f"C_P of {name.lower()}, C_LPR within its bounds"
        book.compare("Eq. 1, Table III", quantity, estimate, value, "-", reason)
    first, second = TABLE_III.values()
    for name, change in printed.CHANGES_PERCENT.items():
        ratio = second[name] / first[name]
        rounding = round(100 * ratio * (5e-4 / first[name] + 5e-4 / second[name]) + 0.05, 1)
        reason = "The tolerance is what the rounding of the two columns allows"
        quantity = f"Change in {name}"
        book.compare(
            "Table III", quantity, change, 100 * ratio - 100, "%", reason, tolerance=rounding
        )
    before, after = map(float, printed.ESTIMATES.values())
    book.compare("Table III", "Change in the printed C_P", "-24.1", 100 * (after / before - 1), "%")
    before, after = map(REGRESSION, DESIGNS.values())
    book.compare(
        "Eq. 1, Table III",
        "Change in C_P by the regression",
        "-24.1",
        100 * (after / before - 1),
        "%",
        "With C_LPR within its bounds. The tolerance allows for the rounding of the inputs",
        tolerance=1,
    )
    between = 100 * (1 - (1 - 0.32) / (1 - 0.15))
    reason = "From the printed savings of 15 % and 32 %"
    book.compare("§IV", "Hull 02's pressure resistance below hull 01's", "20", between, "%", reason)


def _optimum(book: Ledger) -> None:
    best = REGRESSION.minimum(BOUNDS)
    reason = "By SQP on the printed regression, within the printed bounds"
    for name, value in DESIGNS["Hull 02"].items():
        book.compare("Table III", f"Optimum {name}", f"{value:.3f}", best[name], "-", reason)
    book.compare("Table III", "Least C_P", "0.488", REGRESSION(best), "-", reason)
    at_printed = REGRESSION(DESIGNS["Hull 02"])
    book.claim(
        "§III",
        "Hull 02 is the minimum of the regression",
        "the optimum",
        f"{at_printed:.3f} there, {REGRESSION(best):.3f} at the minimum",
        at_printed <= 1.01 * REGRESSION(best),
        "Nor is it a local minimum: C_P rises with C_V everywhere, yet C_V is not on its bound."
        " An unstated constraint on the volume would explain that",
    )


def _unpublished(book: Ledger) -> None:
    book.missing(
        "Eq. 1, Table II",
        "The 15 coefficients, and adjusted R²",
        "β0 to β14; 0.959",
        "The 50 hulls and their results are not printed. We use the coefficients as given, reading"
        " the equation's second β2 and β4 as β12 and β14",
    )
    book.missing(
        "§II A, Fig. 2a",
        "The reference model's residuary and pressure shares, and the split into wave and form",
        "20 %, 20 %; 38 % and 62 %",
        "They need the tank, or a viscous solver. We use them only to convert the savings",
    )
    book.missing(
        "§II A",
        "Form resistance saved by hull 01",
        "15 %",
        "Potential flow has no viscous pressure resistance",
    )
    book.missing(
        "§I, §II A",
        "Earlier work: a gooseneck saves wave resistance, and may break waves at light draught",
        "7 %",
        "Quoted from other ships and papers; breaking is beyond a linear theory",
    )
