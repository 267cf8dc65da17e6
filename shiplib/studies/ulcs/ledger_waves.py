"""Ledger rows for the thesis's wave results and conclusions: §3.5 onwards, §4.5.4, chapters 5-7."""

import numpy as np
import pandas as pd

from shiplib.geometry import kracht_parameters
from shiplib.ledger import Ledger
from shiplib.studies.ulcs import panels, power, printed, ranking, waves
from shiplib.studies.ulcs.bulbs import bulbous_hull
from shiplib.studies.ulcs.lines import DRAUGHT, LENGTH
from shiplib.studies.ulcs.printed import BULBS
from shiplib.studies.ulcs.ranking import Ranking
from shiplib.water import SEA_WATER, G

_NO_FIGURES = "The text we used has no figures and quotes no values from them"


def waves_ledger(rankings: dict[str, Ranking], holtrop_power: pd.DataFrame) -> Ledger:
    """The rows, given the chapter's rankings and `waves.holtrop_power`."""
    book = Ledger("ulcs")
    _bow_wave(book)
    _shipflow_tables(book)
    _table_6_1(book)
    _conclusions(book, rankings, holtrop_power)
    for source, quantity, ours in [
        ("Figs. 3.2 to 3.8", "Ray paths and entrance angles", "traces its own"),
        ("Fig. 3.9, eqs. 16 to 18", "The control surface's 'ray wave'", "uses Michell's integral"),
        ("Figs. 4.10 and 4.11", "Michell's bulb coefficient", "computes its own"),
        ("Figs. 5.1 to 5.5, eq. 28", "Panels, flow and wave patterns", "uses its own solver"),
        ("Figs. 6.1 to 6.6", "Wave cuts; A3's is the smoothest", "draws its own"),
    ]:
        book.missing(source, quantity, "figures", f"{_NO_FIGURES}. The chapter {ours}")
    book.missing(
        "§5.1.5, §5.1.6",
        "Viscous flow at the stern, and the form factor",
        "no values",
        "It needs a Navier-Stokes solver. We take the form factor from Holtrop (1984)",
    )
    return book


def best_nose_height(heights: pd.Series) -> float:
    """C_ZB at the foot of the parabola through series B's three coefficients in Table 6.1."""
    curve, slope, _ = np.polyfit(heights / DRAUGHT, printed.bulbs().loc["B1":"B3", "cr"], 2)
    return float(-slope / (2 * curve))


def _bow_wave(book: Ledger) -> None:
    why = "At 25 kn. The printed value belongs to 34.7 kn"
    book.compare("§3.6", "k = g/U²", "0.030705", G / waves.DESIGN_SPEED**2, "1/m", why)
    head = waves.DESIGN_SPEED**2 / (2 * G)
    why = (
        f"Michell's level on our hull. The printed height exceeds the stagnation head,"
        f" {head / LENGTH:.4f} L, which no steady crest can"
    )
    for name, height in printed.bulbs()["wave_height"].items():
        level = waves.michell_bow_wave().loc[name, "perpendicular"] / LENGTH
        quantity = f"{name}: wave height at the forward perpendicular, over L"
        book.compare("Table 3.1", quantity, f"{height}", level, reason=why, relative=0.25)
    parts = waves.michell_coefficients("A3", waves.DESIGN_SPEED).iloc[0]
    book.claim(
        "§4.5.4",
        "C_W = C_HULL + C_BULB, with C_BULB for the bulb alone (A3, 25 kn, × 1000)",
        "two terms",
        f"{parts['hull'] + parts['bulb']:.2f}, against {parts['wave_resistance']:.2f} in all",
        abs(parts["interference"]) < 0.1 * parts["wave_resistance"],
        "The sum leaves out the interference, which is the only term that can save anything",
    )


def _shipflow_tables(book: Ledger) -> None:
    speed = power.SPEEDS_KN * power.THESIS_KNOT
    reynolds = speed[-1] * LENGTH / SEA_WATER.viscosity
    why = "The printed value implies ν = 1.306e-6 m²/s, that of fresh water at 10 °C"
    book.compare("Tables 5.1 to 5.6", "Reynolds number at 26 kn", "3.798e9", reynolds, reason=why)
    force_gap, excess = 0.0, []
    for number, name in enumerate(BULBS, start=1):
        table, source = printed.shipflow(name), f"Table 5.{number}"
        gap = (table["cr"] + table["cf"] + printed.SHIPFLOW_AIR - table["ct"]).abs().max()
        why = "With k and ΔC_F zero. Tolerance ±0.011"
        why += "; this column nearly repeats Table 5.3's" if gap > 1 else ""
        quantity = f"{name}: C_T × 1000 is the sum of its parts (eq. 29)"
        book.claim(source, quantity, "10 values", f"within {gap:.3f}", gap <= 0.011, why)
        book.compare(
            source,
            f"{name}: effective power at 25 kn",
            f"{table.loc[25, 'effective']:.0f}",
            panels.at_design_speed().effective_power[name] / 1000,
            "kW",
            "By our panel method and boundary layer on the fitted hull, with Holtrop's allowances",
            relative=0.1,
        )
        ratio = table["resistance"] * speed / table["effective"]
        force_gap = max(force_gap, (ratio - 1).abs().max())
        dynamic = SEA_WATER.density / 2 * speed**2 * power.back_calculated_area(name)
        excess += list(table["ct"] / 1e6 * dynamic / table["resistance"])
    book.claim(
        "Tables 5.1 to 5.6",
        "P_E = R_T V",
        "60 values",
        f"within {100 * force_gap:.3f} %",
        force_gap < 1e-4,
        "With R_T in kN, although the column is headed kW. Tolerance 0.01 %",
    )
    book.claim(
        "Tables 5.1 to 5.6",
        "R_T follows from C_T",
        "60 values",
        f"C_T gives {min(excess):.1f} to {max(excess):.1f} times R_T",
        max(excess) < 1.05,
        "On the back-calculated areas. No single area would do, since the ratio varies",
    )
    book.missing(
        "Tables 5.1 to 5.6",
        "The columns of C_R and C_AA",
        "60 values, and 1.50e-3",
        "They need the author's offsets and SHIPFLOW. This C_AA would exceed the hull's friction",
    )
    gaps = [printed.shipflow(b)["effective"] / printed.kracht(b)["effective"] - 1 for b in BULBS]
    book.claim(
        "§6.2, Figs. 6.7 to 6.12",
        "SHIPFLOW's power is close to Kracht's",
        "pretty close",
        f"{100 * np.min(gaps):+.0f} to {100 * np.max(gaps):+.0f} %",
        np.abs(gaps).max() < 0.15,
        "From the printed tables, taking close as 15 %. That is as wide as the bulbs' own spread",
    )


def _table_6_1(book: Ledger) -> None:
    table = printed.bulbs()
    built = {name: kracht_parameters(bulbous_hull(name)) for name in BULBS}
    gap = max(abs(printed.shipflow(name).loc[25, "cr"] - table.loc[name, "cr"]) for name in BULBS)
    why = "The columns have no headings; the first matches C_R × 1000 at 25 kn"
    found = f"within {gap:.3f}"
    book.claim("Table 6.1", "Agrees with Tables 5.1 to 5.6", "6 values", found, gap <= 0.005, why)
    for name, bulb in built.items():
        in_a = name.startswith("A")
        why = "Table 4.1 keeps the height at 0.6 T" if in_a else "Table 4.2 has the reverse order"
        height, area = (f"{table.loc[name, column]:g}" for column in ("nose_height", "area"))
        quantity = f"{name}: nose height"
        book.compare("Table 6.1", quantity, height, bulb.nose_height, "m", why, relative=0.01)
        why = "" if in_a else "Table 4.2 keeps the area at 0.09 of the midship section"
        quantity = f"{name}: section area"
        book.compare("Table 6.1", quantity, area, bulb.section_area, "m²", why, relative=0.01)


def _conclusions(book: Ledger, rankings: dict[str, Ranking], holtrop_power: pd.DataFrame) -> None:
    why = "Holtrop (1982) with η_D = 0.7 and no margin, the mean of the six bulbs"
    megawatts = holtrop_power.loc[list(BULBS), "power"].mean() / 1e6
    book.compare("§6.2; conclusion 1", "Power at 25 kn", "85", megawatts, "MW", why, relative=0.1)
    book.missing("Conclusion 1", "Agreement with Lloyd's Register", "close", "We lack that report")
    for method, order in rankings.items():
        why = f"{order.order}. Error bar {order.error_bar}, from {order.basis}"
        leaders = ", ".join(order.leaders)
        holds = order.leaders[0] == "A3"
        if not holds and "A3" in order.leaders:
            why += ". A3 is not first, but cannot be told from the first"
        book.claim("Conclusions 2 and 4", f"Best bulb. {method}", "A3", leaders, holds, why)

    measures = waves.ray_measures().xs(0.1, level="start")
    for place in waves.PLACES:
        shares = measures["caustic"].xs(place, level="place")
        book.claim(
            "Conclusion 3",
            f"A3 makes no secondary caustic: doublet {place.lower()}",
            "none",
            f"{100 * shares['A3']:.0f} % of rays form one",
            shares["A3"] == 0,
            f"Against {100 * shares['Bare']:.0f} % for the bare bow. Bulbs with none:"
            f" {', '.join(shares.index[shares == 0]) or 'no bulb'}",
        )

    angles = measures["angle"].xs(waves.PLACES[0], level="place")
    in_series_a = angles[["A1", "A2", "A3"]].idxmin()
    book.claim(
        "Conclusion 3",
        "Bulb with the least divergent wave angle, doublet at the stem",
        "A3",
        f"{angles.idxmin()}: {angles.min():.1f}°, against A3's {angles['A3']:.1f}°",
        angles.idxmin() == "A3",
        f"Within series A it is {in_series_a}",
    )

    series_b = printed.bulbs().loc["B1":"B3"]
    reordered = best_nose_height(series_b["depth"] * DRAUGHT)
    book.compare(
        "§6.3",
        "Best nose height over draught, from Table 6.1",
        "0.70",
        best_nose_height(series_b["nose_height"]),
        reason=f"By a parabola. With the heights in Table 4.2's order it is {reordered:.2f}",
        tolerance=0.05,
    )
    sweep = panels.compare_nose_heights()
    heights = ranking.from_panels(sweep, list(waves.NOSE_HEIGHTS))
    book.claim(
        "§6.3",
        "Best nose height over draught for A3, by the panel method",
        "about 0.7",
        str(heights.leaders[0]),
        heights.leaders[0] == 0.7,
        "Of heights from 0.4 to 0.9. Within the mesh error of it are"
        f" {', '.join(map(str, sorted(heights.leaders)))}",
    )
