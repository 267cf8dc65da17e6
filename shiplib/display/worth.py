"""What a design's saving is worth, in words, tables and a figure."""

from copy import copy
from datetime import date

import numpy as np
import pandas as pd

from shiplib._result import format_number
from shiplib.design import BulbDesign
from shiplib.design.outcome import NO_BULB
from shiplib.display.design_report import power_with
from shiplib.display.output import table
from shiplib.display.plot import Plot
from shiplib.empirical import Operation, Propeller, carbon_intensity
from shiplib.empirical.worth import Worth, worth_of
from shiplib.water import KNOT

_PRICES = {"fuel_price", "refit_cost"}


def design_worth(design: BulbDesign, drive: Propeller | float, operation: Operation) -> Worth:
    """What the proposal is worth, from the design's own baseline.

    A bulb on a ship that has none is no refit, so no cost is assumed for it. If no year is given,
    the work is taken to be done in this one.
    """
    run, profile = copy(operation), design.comparison.profile
    if design.reference == NO_BULB and "refit_cost" in run.assumed:
        vars(run).update(refit_cost=0.0)
    if run.ship_type and run.refit_year is None:
        vars(run).update(refit_year=date.today().year, assumed=(*run.assumed, "refit_year"))
    share, doubt = design.worthwhile * np.array([design.saving.share, design.saving.uncertainty])
    power = profile.share @ power_with(design, design.reference, drive)
    return worth_of(share, doubt, float(power), float(profile.share @ profile.speed) / KNOT, run)


def show_worth(worth: Worth) -> None:
    """The ship's letters, and the inputs behind the money."""
    run, saves = worth.operation, worth.saving.any()
    if run.ship_type and not worth.ratings().empty:
        caption = "Carbon intensity in g/(t nmi), and its letter."
        if saves:
            caption += " In brackets, the letters at the two ends of the saving."
        table(ratings_table(worth).iloc[:, : 2 + saves], caption)
    caption = f"The inputs. The ship burns {_rounded(worth.fuel_t)} t a year as she is."
    if run.ship_type and worth.ratings().empty:
        caption += " The IMO has set no limits for the years after 2030, so there is no rating."
    rows = operation_table(run)
    table(rows if run.refit_cost else rows.drop("Cost of the refit"), caption)


def _rounded(value: float) -> str:
    return format_number(float(f"{value:.2g}"), 2).replace("-", "−")


def payback_words(years: float) -> str:
    return "never" if np.isinf(years) else f"{years:.1f} years"


def worth_words(worth: Worth) -> str:
    """The yearly saving and the payback, as Markdown."""
    flattered = worth.operation.ship_type and not worth.operation.other_fuel_t
    letters = " No other fuel is counted, so the letters flatter the ship." if flattered else ""
    if not worth.saving.any():
        return f"No saving is resolved, so no sum of fuel or money is given.{letters}"
    fuel, carbon = (
        f"{_rounded(abs(t[1]))} ± {_rounded(t[2] - t[1])} t"
        for t in (worth.fuel_saved_t, worth.co2_saved_t)
    )
    low, middle, high = map(payback_words, worth.payback_years)
    verb = "saves" if worth.saving[1] >= 0 else "costs"
    money = f" That is worth {_rounded(worth.money_saved[1])} a year."
    if worth.operation.refit_cost:
        money += (
            f" Its payback is {middle}: {high} at the high end of the saving, and {low} at the low"
            " end."
        )
    guessed = " Some prices are assumed." if _PRICES & set(worth.operation.assumed) else ""
    return (
        f"**Each year the new bow {verb} {fuel} of {worth.operation.fuel} and {carbon} of CO₂.**"
        f"{money}{guessed}{letters}"
    )


def operation_table(operation: Operation) -> pd.DataFrame:
    rows = {
        f"{label} [{unit}]" if unit else label: (
            str(value) if isinstance(value, str | int) else format_number(float(value), 3),
            "assumed" if name in operation.assumed else "given",
        )
        for name, label, unit, value in operation._quantities()
    }
    return pd.DataFrame(rows, index=["Value", "Source"]).T.rename_axis("Input")


def ratings_table(worth: Worth) -> pd.DataFrame:
    """The letter in each year, with the two ends of the saving where they give another."""
    years = worth.ratings()
    ends = " (" + years.letter_high + " to " + years.letter_low
    after = years.letter_after + (ends + ")").where(years.letter_high != years.letter_low, "")
    first = years.iloc[0]
    doubt = (first.low - first.high) / 2
    columns = {
        "Required": years.required.map("{:.2f}".format),
        f"Before: {first.before:.2f}": years.letter_before,
        f"After: {first.after:.2f} ± {doubt:.2f}": after,
    }
    return pd.DataFrame(columns).rename(index=str).rename_axis("Year")


def payback_plot(worth: Worth, years: float = 10) -> Plot:
    """The money saved so far, less the refit's cost."""
    time = np.array([0, years])
    low, middle, high = (worth.money_saved[:, None] * time - worth.operation.refit_cost) / 1e6
    title = "Payback {1}, from {2} to {0}".format(*map(payback_words, worth.payback_years))
    plot = Plot("Years after the refit", "Balance [millions]", title.replace(" years", "", 2))
    plot.band(time, low, high, "Within the saving's uncertainty", colour="bulb")
    plot.line(time, 0, colour="grey", width=1)
    return plot.line(time, middle, "Predicted", colour="bulb")


def rating_plot(worth: Worth) -> Plot:
    """The ship's carbon intensity before and after, against each year's limits of the letters."""
    run, years = worth.operation, worth.ratings()
    rated = (
        carbon_intensity(run.ship_type, run.capacity, fuel_t=0, distance_nmi=1, year=year)
        for year in years.index
    )
    limits = np.transpose([one.boundaries for one in rated])
    plot = Plot("Year", "CII [g/(t nmi)]", xlim=(years.index[0] - 0.4, years.index[-1] + 0.1))
    plot.ticks = [{float(year): str(year) for year in years.index}]
    for limit in limits:
        plot.line(years.index, limit, colour="grey", width=1)
    edges = np.r_[2 * limits[0, 0] - limits[1, 0], limits[:, 0], 2 * limits[3, 0] - limits[2, 0]]
    for letter, height in zip("ABCDE", (edges[1:] + edges[:-1]) / 2, strict=True):
        plot.text(years.index[0] - 0.2, height, letter)
    plot.band(years.index, years.high, years.low, colour="bulb")
    plot.line(years.index, years.before, "Before", colour="total", dash="dashed")
    return plot.line(years.index, years.after, "After", colour="bulb")
