"""The tables of a bulb design."""

import re
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from html import escape

import numpy as np
import pandas as pd
from IPython.display import display

from shiplib._checks import caught_warnings, warn, without_warnings
from shiplib.design import BulbDesign, OperatingProfile
from shiplib.design.baseline import loadings
from shiplib.design.comparison import PRESENT, bulb_top
from shiplib.design.constraints import overall_extent
from shiplib.design.first import measured_rules
from shiplib.design.outcome import BY_RULE, FOR_DESIGN_POINT, FOR_PROFILE, NO_BULB
from shiplib.design.propelling import delivered_power, matched_propeller
from shiplib.display.design_files import HULL_FILES, save_hull
from shiplib.display.design_words import assumptions, price_of_the_design_point, recommendation
from shiplib.empirical import Propeller, holtrop
from shiplib.geometry import Hull, kracht_parameters
from shiplib.water import KNOT, G

# Released chapters import these from here.
__all__ = ["HULL_FILES", "assumptions", "price_of_the_design_point", "save_hull"]


def plain_text(*paragraphs: str, kind: str = "text") -> None:
    """Show words that may be the user's own, so that they are never taken for markup or maths."""
    body = "".join(f"<p>{escape(words)}</p>" for words in paragraphs)
    html = f'<div class="{kind} tex2jax_ignore mathjax_ignore">{body}</div>'
    display({"text/html": html, "text/plain": "\n".join(paragraphs)}, raw=True)


class Notes:
    """Gathers the warnings of a whole notebook, to be listed together at its end."""

    def __init__(self) -> None:
        self.messages: dict[str, type[Warning]] = {}
        #: Puts a warning into the reader's terms.
        self.wording: Callable[[str], str] = str

    @contextmanager
    def taken(self) -> Iterator[None]:
        """Note each warning raised inside the block."""
        with caught_warnings() as messages:
            yield
        self.messages |= messages

    def show(self) -> None:
        kinds: dict[str, list[str]] = {}
        messages = dict.fromkeys(map(self.wording, self.messages))
        for message in sorted(messages, key=lambda m: BY_RULE in m or FOR_DESIGN_POINT in m):
            kinds.setdefault(re.sub(r"“.*?”|[\d.]+( k?N)?", "", message), []).append(message)
        for first, *others in kinds.values():
            more = f". The same holds in {len(others)} other case{'s' * (len(others) > 1)}"
            plain_text(
                f"Warning: {first[:1].upper()}{first[1:]}{more * bool(others)}", kind="warning"
            )
        if not self.messages:
            plain_text("No method was used outside its range.")


def particulars_table(hull: Hull, speed: float) -> pd.DataFrame:
    """The main particulars, as measured from the offsets."""
    aft, fore = overall_extent(hull)
    afloat = hull.hydrostatics()
    rows = {
        "Length between perpendiculars [m]": hull.length,
        "Overall length of the offsets [m]": fore - aft,
        "Breadth [m]": hull.beam,
        "Draught [m]": hull.draught,
        "Displaced volume [m³]": hull.volume,
        "Wetted area [m²]": hull.wetted_area,
        "Block coefficient C_B": afloat.block_coefficient,
        "Midship coefficient C_M": afloat.midship_coefficient,
        "Design speed [kn]": speed / KNOT,
        "Froude number Fn": speed / np.sqrt(G * hull.length),
    }
    return pd.DataFrame({"Value": rows}).rename_axis("Quantity")


def hydrostatics_table(hulls: Mapping[str, Hull]) -> pd.DataFrame:
    """The hydrostatics at the design draught, with the displacement in tonnes."""
    columns: dict[str, dict[str, float]] = {name: {} for name in hulls}
    for name, hull in hulls.items():
        for _, label, unit, value in hull.hydrostatics()._quantities():
            value, unit = (value / 1e3, "t") if unit == "kg" else (value, unit)
            columns[name][label if unit == "-" else f"{label} [{unit}]"] = round(value, 6)
    return pd.DataFrame(columns, dtype=object).rename_axis("Quantity")


def rules_table(hull: Hull, speed: float, profile: OperatingProfile) -> pd.DataFrame:
    """A hull's bulb against each of the lecture's ranges."""
    rules = measured_rules(hull, speed, lightest_draught=profile.draught_fore.min()).to_frame()
    return rules.rename(columns=str.capitalize)


def usable_drive(hull: Hull, speed: float, profile: OperatingProfile) -> Propeller | float:
    """A `matched_propeller`, or a usual efficiency if Holtrop's wake does not cover this stern."""
    try:
        screw = matched_propeller(hull, speed)
        with without_warnings():
            power_table(hull, profile, screw)
    except ValueError as cause:
        warn(f"no propeller could be matched, so an efficiency of 0.7 is assumed: {cause}")
        return 0.7
    return screw


def power_table(
    hull: Hull, profile: OperatingProfile, efficiency: Propeller | float
) -> pd.DataFrame:
    """Holtrop's resistance and power in each condition, with a propeller or a fixed efficiency."""
    force = holtrop(loadings(hull, profile), profile.speed, edition=1984).total
    return _powers(profile, force, delivered_power(hull, profile, force, efficiency))


def baseline_table(design: BulbDesign, drive: Propeller | float) -> pd.DataFrame:
    """The resistance and the power of the ship as she is. The last row is the design point."""
    bows = design.comparison
    force = bows.resistance[:, bows.names.index(design.reference)]
    shown = _powers(bows.profile, force, power_with(design, design.reference, drive))
    return shown.iloc[:-1] if _repeats_design_point(bows.profile) else shown


def _repeats_design_point(profile: OperatingProfile) -> bool:
    cases = np.array([profile.speed, profile.draught, profile.trim]).T
    return bool(np.isclose(cases[:-1], cases[-1]).all(axis=1).any())


def power_with(design: BulbDesign, bow: str, drive: Propeller | float) -> np.ndarray:
    """The delivered power with one of the bows, in each condition [W]."""
    bows = design.comparison
    # One ship gives the wake for every bow: Holtrop's would change it by the bulb's area alone.
    with without_warnings():
        force = bows.resistance[:, bows.names.index(bow)]
        return delivered_power(design.hulls[design.reference], bows.profile, force, drive)


def _powers(profile: OperatingProfile, force: np.ndarray, power: np.ndarray) -> pd.DataFrame:
    energy = profile.share * power
    columns = {
        "R_T [kN]": (force / 1e3).round(0 if force.min() > 1e5 else 1),
        "P_D [kW]": (power / 1e3).round(),
        "η_D [%]": 100 * force * profile.speed / power,
        "Energy [%]": 100 * energy / energy.sum(),
    }
    shown = profile.table().rename(columns={"Share of time [%]": "Time [%]"})
    return shown.assign(**columns).round(1)


def bulbs_table(design: BulbDesign) -> pd.DataFrame:
    """The finalists' dimensions, as built and measured."""
    columns, rise = {}, "Slope of the top" + ", added" * bool(design.morphs) + " [-]"
    for name in (PRESENT, BY_RULE, FOR_DESIGN_POINT, FOR_PROFILE):
        if name in design.hulls:
            hull, bulb = design.hulls[name], design.bulbs.get(name)
            measured, plain = kracht_parameters(hull), design.hulls[NO_BULB]
            columns[name] = {
                "Length L_PR [m]": measured.protruding_length,
                "Breadth B_B [m]": measured.bulb_breadth,
                "Nose height Z_B [m]": measured.nose_height,
                "Section area A_BT [m²]": measured.section_area,
                "Section": bulb.section if bulb else None,
                rise: bulb.rise if bulb else None,
                "Height of the crown [m]": top if (top := bulb_top(hull, plain)) > 0 else None,
                "Added volume [m³]": hull.volume - plain.volume,
                "Added wetted area [m²]": hull.wetted_area - plain.wetted_area,
            }
    return pd.DataFrame(columns).rename_axis("Dimension")


def savings_table(design: BulbDesign, efficiency: Propeller | float) -> pd.DataFrame:
    """What each finalist saves over the whole profile, against the bow that the ship has."""
    frame, profile = design.to_frame(), design.comparison.profile
    power = [profile.share @ power_with(design, bow, efficiency) for bow in frame.index]
    shown = {
        "saving": "Saving [%]",
        "numerical": "± meshes",
        "model": "± theory",
        "from_waves": "From waves [%]",
        "from_friction": "From friction [%]",
    }
    frame = (100 * frame[list(shown)]).round(1).rename(columns=shown)
    saved = power[design.comparison.names.index(design.reference)] - np.array(power)
    frame.insert(1, "P_D saved [kW]", (saved / 1e3).round())
    return frame.rename_axis("Bow").drop(index=design.reference)


def conditions_table(design: BulbDesign) -> pd.DataFrame:
    """The best new bulb, or the plain bow if that wins a refit, in each condition."""
    comparison = design.comparison
    name = design.challenger
    saving = comparison.saving(name, design.reference, by_condition=True)
    columns = {
        f"{bow} R_T [kN]": comparison.resistance[:, comparison.names.index(bow)] / 1e3
        for bow in (design.reference, name)
    }
    savings = [
        text[:-2].replace(" ", "\u00a0") + ("" if computed else " (waves not seen)")
        for text, computed in zip(str(saving).split("; "), comparison.computed, strict=True)
    ]
    # The saving comes early, so that a phone shows it.
    frame = comparison.profile.table().iloc[:, :3].assign(**columns).round(1)
    frame.insert(0 if comparison.profile.names else 2, "Saving [%]", savings)
    return frame.iloc[:-1] if _repeats_design_point(comparison.profile) else frame


def finding(design: BulbDesign, notes: Notes) -> str:
    """The recommendation and its reasons, as Markdown."""
    caution = " Read the warnings at the end before you quote this." if notes.messages else ""
    return recommendation(design) + caution
