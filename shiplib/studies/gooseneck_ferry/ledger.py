"""The study's rows of the ledger: by arithmetic on what it prints, and by the panel method."""

from itertools import product

import numpy as np
import pandas as pd

from shiplib.design.quadratic import Case
from shiplib.ledger import Ledger
from shiplib.studies.gooseneck_ferry import printed
from shiplib.studies.gooseneck_ferry.analysis import BowComparison, Rerun, tank_wave_resistance
from shiplib.studies.gooseneck_ferry.lines import VOLUME_FACTOR, fullness
from shiplib.studies.gooseneck_ferry.printed import BOUNDS, DESIGNS, LENGTH, REGRESSION, TABLE_III
from shiplib.viscous import ViscousFlow
from shiplib.water import G
from shiplib.waves import wavelength
from shiplib.waves.panels.flow import PanelFlow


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
    return book


def _particulars(book: Ledger) -> None:
    block = printed.VOLUME / (printed.LENGTH * printed.BEAM * printed.DRAUGHT)
    reason = "The gap is 0.2 %, which is about what the rounding of the printed numbers allows"
    book.claim("Table I", "Block coefficient", "0.512", f"{block:.4f}", None, reason)
    froude = printed.SPEED / np.sqrt(G * printed.LENGTH)
    reason = "A waterline about 2 m longer would give the printed value"
    with book.assuming("L_BP, since the waterline's length is not printed"):
        book.compare("Table I", "Froude number at 18 kn", "0.235", froude, reason=reason)
    cut = printed.BEAM / printed.LENGTH
    book.compare("§II A", "y/L of a wave cut one breadth from the centreline", "0.141", cut)
    residuary = printed.WAVE_SHARE * printed.WAVE_SAVING
    residuary += (1 - printed.WAVE_SHARE) * printed.FORM_SAVING
    with book.assuming("our reading of the text"):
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
    as_printed = " and ".join(f"{REGRESSION(case):.3f}" for case in TABLE_III.values())
    least = " and ".join(f"{rounding_range(case)[0]:.3f}" for case in TABLE_III.values())
    reason = (
        "With C_LPR within its bounds both are four times too large, so a factor has probably"
        f" been lost. With C_LPR as printed they are {as_printed}, and rounding allows no less"
        f" than {least}"
    )
    estimates, values = list(printed.ESTIMATES.values()), map(REGRESSION, DESIGNS.values())
    book.compare("Eq. 1, Table III", "C_P of hulls 01 and 02", estimates, values, "-", reason)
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
    book.compare(
        "§III, Table III",
        f"The regression's minimum: {', '.join(BOUNDS)}",
        [f"{value:.3f}" for value in DESIGNS["Hull 02"].values()],
        [best[name] for name in BOUNDS],
        reason=f"By SQP within the printed bounds, C_P is {REGRESSION(best):.3f} there and"
        f" {REGRESSION(DESIGNS['Hull 02']):.3f} at hull 02. The authors probably had a constraint"
        " on the volume that the text leaves out",
    )


_THREE = ("Reference", "Hull 01", "Hull 02")


def waves_ledger(rerun: Rerun, fine: BowComparison, full: BowComparison) -> Ledger:
    """The study's results against ours. Each is tested on the fine lines."""
    book = Ledger("gooseneck-ferry")
    with book.assuming("our own lines, reference bulb and inviscid solver"):
        _savings(book, fine, full)
        _series(book, rerun, fine)
        _figures(book, fine)
        _along_the_hull(book, fine)
    return book


def viscous_ledger(reference: ViscousFlow, savings: pd.DataFrame) -> Ledger:
    """The rows that need OpenFOAM: the reference with its waves, and `viscous_savings`."""
    book = Ledger("gooseneck-ferry")
    with book.assuming("our own lines and reference bulb"):
        share = 100 * reference.pressure / reference.total
        quantity = "Pressure's share of the reference model's resistance"
        book.compare("§II A", quantity, "20", share, "%", "Printed as 'about'", tolerance=5)
        for name, how in (
            ("Form", "as double bodies"),
            ("Pressure", "on a mesh that smooths short waves"),
        ):
            saving, doubt = savings.loc[name]
            book.claim(
                "§II A",
                f"{name} resistance saved by hull 01, by OpenFOAM",
                "15 %",
                f"{saving:.1f} ± {doubt:.1f} %",
                None if abs(saving - 15) <= doubt else False,
                f"At the model's scale, {how}. The uncertainty is the false drag and the grid"
                " error",
            )
    return book


def _saved(bows: BowComparison, name: str, against: str = "Reference") -> str:
    return "{:.1f} ± {:.1f} %".format(*bows.saving(name, against))


def _listed(values: list[float], unit: str, digits: int = 0) -> str:
    return f"{', '.join(f'{value:z.{digits}f}' for value in values)} {unit}"


def _savings(book: Ledger, fine: BowComparison, full: BowComparison) -> None:
    tank, ours = tank_wave_resistance(), fine.flows["Reference"].wave_resistance
    book.claim(
        "§II A, Fig. 2a",
        "The reference ship's wave resistance",
        f"38 % of 20 % of the model's total: {tank / 1e3:.0f} kN",
        f"{ours / 1e3:.0f} kN",
        abs(ours / tank - 1) <= 1 / 3,
        "Scaled with ITTC-57 in fresh water. The shares are rough, so a third is allowed",
    )
    book.compare(
        "§II A, Fig. 2a",
        "Wave resistance saved by hull 01",
        "44",
        fine.saving("Hull 01")[0],
        "%",
        f"On the full lines it is {_saved(full, 'Hull 01')}",
        tolerance=5,
    )
    for name, stated in (("Hull 01", "15"), ("Hull 02", "32")):
        ours, other = (printed.WAVE_SHARE * bows.saving(name)[0] for bows in (fine, full))
        book.compare(
            "§III, §IV",
            f"Pressure resistance saved by {name.lower()}",
            stated,
            ours,
            "%",
            "Our wave saving times the tank's 38 % share: any change in viscous pressure is left"
            f" out. On the full lines it is {other:.1f} %",
            tolerance=5,
        )
    gain, error = fine.saving("Hull 02", "Hull 01")
    book.claim(
        "§III, §IV",
        "Hull 02 is better than hull 01",
        "20 % less pressure resistance",
        f"{_saved(fine, 'Hull 02', 'Hull 01')} less wave resistance",
        gain > error,
        "The saving must exceed its mesh error. On the full lines it is"
        f" {_saved(full, 'Hull 02', 'Hull 01')}",
    )


def _series(book: Ledger, rerun: Rerun, fine: BowComparison) -> None:
    fit = rerun.fit
    book.claim(
        "Table II",
        "A quadratic describes a series of 50 bulbs",
        "adjusted R² 0.959",
        f"{fit.adjusted_r_squared:.3f}",
        fit.adjusted_r_squared >= 0.95,
        f"At least 0.95, for our series. Bulbs left out err by {fit.left_out_error / 1e3:.2f} kN",
    )
    middle = rerun.cases.mean().to_dict()
    small, large = (fit(middle | {"C_ABT": area}) / 1e3 for area in (0.075, 0.09))
    book.claim(
        "§II B",
        "C_ABT of 0.08 to 0.10 saves more than 0.07 to 0.08",
        "from an earlier paper",
        f"{large:.0f} kN at 0.09, {small:.0f} kN at 0.075",
        large < small,
        "Our regression, amid the series. The study's own optimum also takes the smallest area",
    )
    near = [
        abs(rerun.optimum[name] - DESIGNS["Hull 02"][name]) <= (high - low) / 10
        for name, (low, high) in BOUNDS.items()
    ]
    book.claim(
        "Table III",
        f"The optimum of our own series: {', '.join(BOUNDS)}",
        "; ".join(f"{DESIGNS['Hull 02'][name]:.3f}" for name in BOUNDS),
        "; ".join(f"{rerun.optimum[name]:.3f}" for name in BOUNDS),
        all(near),
        f"{sum(near)} of the five lie within a tenth of their range",
    )
    gain, error = fine.saving("Our optimum", "Hull 01")
    book.claim(
        "§IV",
        "Series, regression and SQP improve on hull 01",
        "confirmed by a direct run",
        f"{_saved(fine, 'Our optimum', 'Hull 01')} less wave resistance",
        gain > error,
        "Our optimum, run directly. The saving must exceed its mesh error",
    )


def _shoulder_waves(flow: PanelFlow) -> float:
    """Root mean square elevation [m] abreast stations 6 to 9, out to the wave cut."""
    x, y = LENGTH * np.linspace(0.6, 0.9, 40), LENGTH * np.linspace(0, printed.CUT, 20)
    return float(np.sqrt(np.nanmean(np.square(flow.elevation(x, y[:, None])))))


def _bow_extreme(flow: PanelFlow, sign: int) -> float:
    """Metres aft of the stem to the highest (+1) or lowest (-1) water on the foremost fifth."""
    x, height = flow.wave_profile()
    return float(LENGTH - x[np.argmax(np.where(x > 0.8 * LENGTH, sign * height, -np.inf))])


def _figures(book: Ledger, fine: BowComparison) -> None:
    heights = [fine.highest_wave(name) for name in _THREE[:2]]
    book.claim(
        "Fig. 2b",
        "Hull 01 lowers the highest wave at y/L = 0.141",
        "lower",
        _listed(heights, "m", 2),
        heights[1] < heights[0],
        "Lowest trough to highest crest: the reference, then hull 01",
    )
    order = "the reference, then hulls 01 and 02"
    waves = [_shoulder_waves(fine.flows[name]) for name in _THREE]
    book.claim(
        "Fig. 4",
        "The goosenecks weaken the waves at the forward shoulder",
        "weaker",
        _listed(waves, "m", 2),
        max(waves[1:]) < waves[0],
        f"Root mean square elevation abreast stations 6 to 9: {order}",
    )
    places = np.array([[_bow_extreme(fine.flows[n], sign) for n in _THREE] for sign in (1, -1)])
    shifts = 360 * (places[:, :1] - places[:, 1:]) / wavelength(printed.SPEED)
    crest, trough = (_listed(shift.tolist(), "degrees") for shift in shifts)
    book.claim(
        "Fig. 5, §IV",
        "The goosenecks shift the phase of the bow wave",
        "shifted",
        f"crest {crest}; trough {trough}",
        np.abs(shifts).min() > 10,
        "How far hulls 01 and 02 advance it. Crest and trough must both move by over 10°. Any"
        " change of bow would shift it a little, so this is a weak test",
    )


def _along_the_hull(book: Ledger, fine: BowComparison) -> None:
    force = fine.regions().loc[list(_THREE)] / 1e3
    bulb, stem = force["Bulb"].tolist(), force["Stem"].tolist()
    forward = force.drop(columns="Afterbody").sum(axis=1).tolist()
    order = "The waves' pressure alone, on the reference and hulls 01 and 02"
    book.claim(
        "Fig. 6",
        "Hull 01's bulb takes about the same force as the reference's",
        "69 % against 67 %",
        _listed(bulb, "kN"),
        abs(bulb[1] / bulb[0] - 1) < 0.25,
        f"{order}; a quarter is allowed. Our reference bulb is assumed, and is short and deep",
    )
    book.claim(
        "Fig. 6, §IV",
        "Hull 02's smaller bulb takes less force than hull 01's",
        "45 % against 69 %",
        _listed(bulb, "kN"),
        bulb[2] < bulb[1],
        order,
    )
    book.claim(
        "Figs. 5 and 6",
        "The goosenecks relieve the pressure at the stem",
        "13 % falls to 5 % and 1 %",
        _listed(stem, "kN"),
        max(stem[1:]) < stem[0],
        f"{order}, from station 9.9 to 10.1",
    )
    book.claim(
        "§III, §IV",
        "The goosenecks cut the pressure resistance of the forward half",
        "less",
        _listed(forward, "kN"),
        max(forward[1:]) < forward[0],
        order,
    )
