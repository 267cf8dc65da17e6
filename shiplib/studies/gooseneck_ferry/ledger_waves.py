"""Ledger rows that need the panel method."""

import numpy as np

from shiplib.ledger import Ledger
from shiplib.studies.gooseneck_ferry import printed
from shiplib.studies.gooseneck_ferry.comparison import BowComparison, tank_wave_resistance
from shiplib.studies.gooseneck_ferry.printed import BOUNDS, DESIGNS, LENGTH
from shiplib.studies.gooseneck_ferry.series import Rerun
from shiplib.waves import wavelength
from shiplib.waves.panels.flow import PanelFlow

_STAND_INS = "Our lines and reference bulb are assumed"
_THREE = ("Reference", "Hull 01", "Hull 02")


def waves_ledger(rerun: Rerun, fine: BowComparison, full: BowComparison) -> Ledger:
    """The study's results against ours. Verdicts are those of the fine lines."""
    book = Ledger("gooseneck-ferry")
    _savings(book, fine, full)
    _series(book, rerun, fine)
    _figures(book, fine)
    _along_the_hull(book, fine)
    return book


def _saved(bows: BowComparison, name: str, against: str = "Reference") -> str:
    return "{:.0f} ± {:.0f} %".format(*bows.saving(name, against))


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
        f"{_STAND_INS}; on the full lines it is {_saved(full, 'Hull 01')}",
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
            f" out. {_STAND_INS}; on the full lines it is {other:.0f} %",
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
        f"At least 0.95, for our series. Bulbs left out err by {fit.left_out_error / 1e3:.1f} kN",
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
    for name, (low, high) in BOUNDS.items():
        book.compare(
            "Table III",
            f"Optimum {name}, by our series",
            f"{DESIGNS['Hull 02'][name]:.3f}",
            rerun.optimum[name],
            reason="Another hull, bulb family and solver; a tenth of the range is allowed",
            tolerance=round((high - low) / 10, 4),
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
    book.missing(
        "Figs. 1 and 3",
        "The bows of the reference and of hulls 01 and 02",
        "drawings",
        "No offsets are printed, and our copy has no figures. The chapter draws stand-ins",
    )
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
    for feature, sign, remark in (
        ("crest", 1, "A gooseneck flattens the crest, which makes it a poor marker of phase"),
        ("trough", -1, "This measure was added after the crest's result was known"),
    ):
        places = np.array([_bow_extreme(fine.flows[name], sign) for name in _THREE])
        shifts = 360 * (places[0] - places[1:]) / wavelength(printed.SPEED)
        book.claim(
            "Fig. 5, §IV",
            f"The goosenecks shift the phase of the bow wave, by its {feature}",
            "shifted",
            _listed(shifts.tolist(), "degrees"),
            np.abs(shifts).min() > 10,
            f"How far hulls 01 and 02 advance it along the hull; over 10° counts. {remark}",
        )


def _along_the_hull(book: Ledger, fine: BowComparison) -> None:
    force = fine.regions().loc[list(_THREE)] / 1e3
    bulb, stem = force["Bulb"].tolist(), force["Stem"].tolist()
    forward = force.drop(columns="Afterbody").sum(axis=1).tolist()
    order = "The waves' pressure alone, on the reference and hulls 01 and 02"
    book.missing(
        "Fig. 6",
        "Shares of the reference's pressure resistance on each bulb, and at each stem",
        "67, 69 and 45 %; 13, 5 and 1 %",
        "The study sums the whole pressure, with its viscous part. We have the waves' part, so"
        " only the trends can be compared",
    )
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
