"""The thesis's rows of the ledger: its sizing, Kracht's method, ray theory and the waves."""

import numpy as np
import pandas as pd

from shiplib.design.ranking import Ranking
from shiplib.empirical import ittc57
from shiplib.empirical.sizing import form_coefficients, size_container_ship
from shiplib.geometry import kracht_parameters
from shiplib.ledger import Ledger
from shiplib.studies.ulcs import analysis, printed
from shiplib.studies.ulcs.analysis import Comparison
from shiplib.studies.ulcs.lines import (
    BEAM,
    DRAUGHT,
    LENGTH,
    bare_hull,
    bulb_fit,
    bulbous_hull,
    fit_errors,
)
from shiplib.studies.ulcs.printed import BULBS
from shiplib.viscous import AddedDrag
from shiplib.water import KNOT, SEA_WATER, G
from shiplib.waves import Source, rays, wave_elevation

_INPUTS = {"capacity": 12_500, "rows": 20, "tiers": 9, "speed": 25 * KNOT}


def sizing_ledger() -> Ledger:
    """From 12,500 TEU to six bulbs."""
    book = Ledger("ulcs")
    _dimensions(book)
    _hydrostatics(book)
    _bulb_shapes(book)
    return book


def _dimensions(book: Ledger) -> None:
    size = size_container_ship(**_INPUTS)
    book.compare("§2.1", "Containers under deck", "5625", size.boxes_under_deck, "TEU")
    book.compare("§2.1", "Bays needed", "39.06", size.bays_needed)
    book.compare("§2.1.1", "Length", "371", size.length, "m")
    book.compare("§2.1.2", "Breadth", "56.2", size.beam, "m")
    why = "The thesis rounds the breadth first, which is worth 1.2 mm"
    rule = 1000 * size.double_bottom_rule
    book.compare("§2.1.3", "Double bottom", "2354.2", rule, "mm", why, tolerance=1.4)
    book.compare("§2.1.3", "Depth, by the worked line", "28", size.depth, "m")
    tight = size_container_ship(**_INPUTS, tier_clearance=0.025).depth
    why = "The formula's 0.025 m a tier is probably a slip for the worked line's 0.5 m"
    book.compare("§2.1.3", "Depth, by the formula", "28", tight, "m", why)
    book.compare("§2.1.4", "Froude number", "0.213", size.froude)
    why = "Ayre's formula gives 0.69 at Fn 0.22, so the Froude number was probably rounded up"
    book.compare("§2.1.4", "Block coefficient", "0.69", size.block_coefficient, reason=why)
    midship, waterplane = form_coefficients(0.69)
    why = "From the printed block coefficient"
    book.compare("§2.1.4", "Midship coefficient", "0.969", midship, reason=why)
    book.compare("§2.1.4", "Waterplane coefficient", "0.797", waterplane, reason=why)
    book.compare("§2.1.4", "Prismatic coefficient", "0.712", 0.69 / midship, reason=why)


def _hydrostatics(book: Ledger) -> None:
    table = printed.hydrostatics()
    volume = 1000 * table["displacement"] / SEA_WATER.density
    implied = {
        "cb": volume / (LENGTH * BEAM * table.index),
        "cp": volume / (LENGTH * table["midship_area"]),
        "cm": table["midship_area"] / (BEAM * table.index),
        "cw": 1e5 * table["tpc"] / SEA_WATER.density / (LENGTH * BEAM),
    }
    gap = max((values - table[name]).abs().max() for name, values in implied.items())
    book.claim(
        "Table 2.2",
        "C_B, C_P, C_M and C_WP follow from the displacements and areas, 1 to 28 m",
        "four decimals",
        f"within {gap:.4f}",
        gap < 2e-4,
        "Tolerance ±0.0002",
    )
    values = [implied[key][DRAUGHT] for key in ("cb", "cm", "cp", "cw")]
    texts, why = ["0.669", "0.9595", "0.6974", "0.8506"], "From Table 2.1 at 14.5 m"
    book.compare("Table 2.3", "C_B, C_M, C_P and C_WP", texts, values, "-", why, tolerance=5e-4)
    worst = fit_errors().loc[4:20].abs().max()
    limits = pd.Series({"tpc": 3, "kb": 3, "lcf": 1, "km": 5, "km_long": 5, "mtc": 5})
    with book.assuming("our fitted hull, which was not fitted to these columns"):
        book.claim(
            "Table 2.1",
            "TPC, KB, LCF, both KM and MTC from 4 to 20 m",
            "10 draughts",
            f"within {', '.join(f'{worst[name]:.1f}' for name in limits.index)} %",
            bool((worst[limits.index] <= limits).all()),
            f"Tolerances {', '.join(map(str, limits))} %. The LCF's is a share of the length",
        )


def _bulb_shapes(book: Ledger) -> None:
    hull = bulbous_hull("A3")
    centre = kracht_parameters(hull).section_centre
    levels = hull.z[(hull.half_breadth_at(LENGTH, hull.z) > 0) & (hull.z <= DRAUGHT)]
    middle = (levels.min() + levels.max()) / 2
    with book.assuming("our own section"):
        book.claim(
            "Conclusion 4",
            "The centroid of A3's section lies above its mid-height",
            "yes",
            f"{centre:.1f} m against {middle:.1f} m",
            centre > middle,
            "True of any nabla section, so it does not single out A3",
        )


_AREA = "a wetted area that we back-calculated from the same table"


def power_ledger() -> Ledger:
    """The optimum volume, Tables 4.3 to 4.9 and the bulbs' efficiency."""
    book = Ledger("ulcs")
    _optimum_volume(book)
    _bare_hull(book)
    with book.assuming(_AREA):
        _bulb_powers(book)
    _most_efficient(book)
    return book


def _optimum_volume(book: Ledger) -> None:
    tabulated = 1000 * printed.hydrostatics().loc[14.5, "displacement"] / SEA_WATER.density
    why = "From Table 2.1. The printed volume is near that of the first sizing, with C_B = 0.69"
    book.compare("§4.5.3", "Displaced volume", "210382.4", tabulated, "m³", why)
    prismatic = tabulated / (LENGTH * printed.hydrostatics().loc[14.5, "midship_area"])
    why = "From Table 2.1, as in Table 2.3. The printed value may be left from an earlier hull"
    book.compare("§4.5.3", "Prismatic coefficient", "0.674", prismatic, reason=why)
    added = [bulb_fit(name).hull.volume - bare_hull().volume for name in BULBS]
    why = (
        f"0.008 of the printed volume; of Table 2.1's it is {0.008 * tabulated:.0f} m³."
        f" Our bulbs add {min(added):.0f} to {max(added):.0f} m³, fairing included"
    )
    book.compare("§4.5.3", "Optimum bulb volume", "1683.06", 0.008 * analysis.VOLUME, "m³", why)


def _bare_hull(book: Ledger) -> None:
    table, split = printed.bare_power(), analysis.thesis_split()
    gap = np.abs(split.froude - table["froude"]).max()
    why = "With 1 kn = 0.5144 m/s"
    book.claim("Table 4.3", "Froude numbers", "six decimals", f"within {gap:.0e}", gap < 1e-6, why)
    gap = 100 * np.abs(split.residual_coefficient / table["residual_coefficient"] - 1).max()
    with book.assuming(_AREA):
        book.claim(
            "Table 4.3, eq. 24",
            "Residual power coefficient from the delivered power",
            "10 speeds",
            f"within {gap:.2f} %",
            gap < 0.6,
            f"The area is {analysis.back_calculated_area(None):,.0f} m²."
            " Tolerance 0.6 %, which is what the rounding of C_F is worth",
        )
    others = table.drop(19)
    line = np.polyfit(others["residual_coefficient"], others["cr"], 1)
    trend = float(np.polyval(line, table.loc[19, "residual_coefficient"]))
    why = "From the straight line through the other nine rows: probably 0.774 was meant"
    book.compare("Table 4.3", "C_R × 1000 at 19 kn", "7.74", trend, reason=why, relative=0.05)
    friction = 1000 * ittc57(printed.SHIPFLOW_REYNOLDS_AT_26_KN)
    why = "By the ITTC-1957 line. The printed value may hold an allowance, or another viscosity"
    book.compare("Table 4.4, eq. 25", "C_F × 1000 at 26 kn", "1.387", friction, reason=why)
    at_design = [table.loc[25, "cf"], *(printed.kracht(b).loc[25, "cf"] for b in BULBS)]
    book.claim(
        "Tables 4.3 to 4.9",
        "One friction line serves all seven hulls at 25 kn",
        "eq. 25",
        f"C_F × 1000 from {min(at_design):.2f} to {max(at_design):.2f}",
        np.ptp(at_design) <= 0.01,
        "Perhaps copied from other speeds. The bare hull's is highest, which flatters bulbs",
    )
    split_sum = np.allclose(
        split.effective, analysis.EFFICIENCY * (split.residual - split.frictional)
    )
    book.claim(
        "Eq. 21",
        "Effective power from its residual and frictional parts",
        "their difference",
        "their sum",
        split_sum,
        "Probably a misprinted sign: eqs. 22 and 26 and the tables all use the sum",
    )


def _bulb_powers(book: Ledger) -> None:
    worst = 100 * max(
        np.abs(
            getattr(analysis.thesis_power(name), kind) / printed.kracht(name)[kind] / 1e3 - 1
        ).max()
        for name in BULBS
        for kind in ("delivered", "effective")
    )
    book.claim(
        "Tables 4.4 to 4.9",
        "Delivered and effective power of the six bulbs, 19 to 26 kn",
        "120 values, such as A3's 79,777 kW at 25 kn",
        f"within {worst:.2f} %",
        worst < 0.3,
        "Tolerance 0.3 %",
    )

    gap = np.abs(analysis.thesis_power("A1").delivered / 1000 - printed.kracht("A1")["delivered"])
    allowed = analysis.rounding_allowance() / 1000
    book.claim(
        "Table 4.4",
        "A1: eq. 26 holds to the rounding of the table's inputs",
        "10 powers, to 0.01 kW",
        f"within {gap.max():.1f} kW",
        bool(np.all(gap <= allowed)),
        f"The last digits of C_F and C_P∇R0 are worth {allowed.min():.0f} to"
        f" {allowed.max():.0f} kW, so the decimals of the power cannot be checked",
    )


def _most_efficient(book: Ledger) -> None:
    powers = pd.Series({name: printed.kracht(name).loc[25, "delivered"] for name in BULBS})
    efficiency = printed.bare_power().loc[25, "delivered"] / powers - 1
    book.claim(
        "Eq. 30, Fig. 6.13; conclusion 2",
        "Most efficient bulb at 25 kn, by Kracht's method",
        "A3",
        f"{efficiency.idxmax()}, at {100 * efficiency.max():.1f} %",
        efficiency.idxmax() == "A3",
        "From the printed powers. They follow the chart readings, of which A3's is the largest",
    )


def ray_ledger() -> Ledger:
    """Eqs. 1 to 15 and the assumptions made about them."""
    book = Ledger("ulcs")
    _ray_equations(book)
    _doublet(book)
    _source_and_neck(book)
    return book


def _ray_equations(book: Ledger) -> None:
    theta = np.radians(np.arange(0, 90, 0.01))
    sin, cos = np.sin(theta), np.cos(theta)
    widest = np.degrees(np.arctan(sin * cos / (2 * sin**2 + cos))).max()
    stream = rays.BowFlow(entrance_angle_deg=0, beam=BEAM, draught=DRAUGHT)
    restored = rays.trace_rays(stream, count=200).divergent_angle_deg
    book.claim(
        "Eqs. 4 and 5",
        "The ray equations give Kelvin's wedge in a uniform stream",
        "19.47° implied",
        f"{widest:.2f}° as printed",
        abs(widest - 19.47) < 0.01,
        f"Eq. 4 has probably lost the cos θ that §3.3 has. With it the angle is {restored:.2f}°",
    )

    bow = stream.replace(entrance_angle_deg=21)
    fan = rays.trace_rays(bow, launch_angle_deg=[30])
    with book.assuming("a wedge bow of our own; the thesis states it as an assumption"):
        heading = np.degrees(np.arctan2(np.diff(fan.y[0]), -np.diff(fan.x[0])))
        book.claim(
            "§3.1.1",
            "Ray paths are straight",
            "yes",
            f"the 30° ray turns {np.ptp(heading):.0f}°",
            np.ptp(heading) < 1,
            "They are straight only in uniform flow; this is a wedge bow of 21°",
        )
        change = fan.wavenumber.max() / fan.wavenumber.min()
        book.claim(
            "§3.3",
            "The wave number is constant along a ray",
            "assumed",
            f"changes by a factor of {change:.1f}",
            change < 1.1,
            "On the same ray. It follows the local stream, by the chapter's equation 2",
        )
    [(_, y)] = rays.shortcut_rays(bow, [0.01])
    shortcut = np.degrees(np.arctan2(y[-1], 2 * BEAM))
    true = rays.trace_rays(bow).divergent_angle_deg
    book.claim(
        "§3.3, eq. 6",
        "tan θ = v/u gives the ray paths",
        "yes",
        f"pattern of {shortcut:.0f}°, against {true:.0f}°",
        abs(true - shortcut) < 1,
        "It gives streamlines, probably because the equation for dθ/dt was left out",
    )


def _doublet(book: Ledger) -> None:
    radius, depth, x, y = 5.0, 6.0, 9.0, 4.0
    flow = rays.BowFlow(
        entrance_angle_deg=0, beam=BEAM, draught=DRAUGHT, bulb_radius=radius, bulb_depth=depth
    )
    book.claim(
        "Eq. 7",
        "Doublet strength of a 5 m bulb, μ/(U L³)",
        "0.5 r_b/L³",
        f"0.5 (r_b/L)³ = {0.5 * (radius / LENGTH) ** 3:.2e}",
        False,
        "As printed it is not a pure number, so the cube on the radius has probably been lost",
    )
    small, large = (
        v / (u + 1) for u, v in (flow.replace(bulb_radius=r).velocity(x, y) for r in (2, radius))
    )
    formula = -3 * x * y / (x**2 + y**2 + depth**2 - 3 * x**2)
    book.claim(
        "Eqs. 8 to 11",
        "v/u of a doublet and its image, at (9, 4) m and 6 m deep",
        f"{formula:.4f} by eq. 11",
        f"{large:.4f}",
        bool(np.allclose([small, large], formula)),
        "It leaves out the stream, and so is the same for bulbs of 2 and 5 m radius",
    )


def _source_and_neck(book: Ledger) -> None:
    speed, area, depth, aft, abeam = 25 * KNOT, 70.0, 6.0, 300.0, 40.0
    k0, theta = G / speed**2, np.linspace(0, np.pi / 2, 20_001)[:-1]
    sec = 1 / np.cos(theta)
    phases = np.cos(k0 * aft * sec) * np.cos(k0 * abeam * np.sin(theta) * sec**2)
    waves = np.exp(-k0 * depth * sec**2) * sec**3 * phases
    formula = 8 * k0 * area / (4 * np.pi) * np.trapezoid(waves, theta)
    computed = wave_elevation(Source(area=area, depth=depth), speed, -aft, abeam, shortest=1)
    book.claim(
        "Eq. 12",
        "Wave of a 70 m² source 6 m deep at 25 kn, 300 m aft and 40 m abeam",
        f"{formula:.3f} m by eq. 12",
        f"{computed:.3f} m",
        abs(computed / formula - 1) < 0.01,
        "Against the far field of the chapter Kelvin and Michell, within 1 %",
    )
    body = rays.source_doublet_body(strength=0.1, separation=1.5)
    x, y = body.x[1:], body.y[1:]
    radius, at_source = np.hypot(x, y), np.arctan2(y, 1.5 - x)
    residual = np.abs(radius * y + radius * at_source / (np.pi - 1) + 0.1 * y / radius).min()
    book.claim(
        "Eq. 15",
        "The body's outline follows from eqs. 13 and 14",
        "middle term R θ₁/(π − 1)",
        "R (θ₁/π − 1)",
        residual < 1e-6,
        "Probably a misplaced bracket. As printed every term is positive, so there is no outline",
    )
    book.compare(
        "§3.4",
        "Doublet strength μ₁ at which the neck breaks",
        "0.25",
        rays.neck_limit(1000),
        reason=f"With the source far ahead. At one half-breadth it is {rays.neck_limit(1):.2f}",
    )


_SHAPES = "our own hull and bulbs"


def waves_ledger(
    rankings: dict[str, Ranking], holtrop_power: pd.DataFrame, design: Comparison, heights: Ranking
) -> Ledger:
    """The rows, given the panel method's `design` comparison and its ranking of nose `heights`."""
    book = Ledger("ulcs")
    _bow_wave(book)
    _shipflow_tables(book, design)
    _table_6_1(book)
    _conclusions(book, rankings, holtrop_power)
    with book.assuming(_SHAPES):
        _rays(book)
    _nose_height(book, heights)
    return book


def viscous_ledger(added: AddedDrag) -> Ledger:
    """The rows that need OpenFOAM, given what bulb A3 adds to the bare hull at 25 knots."""
    book, (a3, bare) = Ledger("ulcs"), added.flows
    with book.assuming("our fitted hull, and an assumed propeller's disc"):
        book.claim(
            "Eq. 29, Table 5.3",
            "The form factor in A3's total",
            "none: the printed C_T is the sum with k = 0",
            f"1 + k = {a3.form_factor:.2f} ± {a3.form_factor * a3.grid_error:.2f}",
            a3.form_factor - 1 < a3.form_factor * a3.grid_error,
            "A double body at full scale, over the ITTC-57 line. The thesis prints no result of its"
            " own viscous solver",
        )
        book.claim(
            "§4.5.1, Figs. 4.7 and 4.8",
            "A bulb changes the wake markedly",
            "figures",
            f"w = {bare.wake_fraction:.3f} bare, and {a3.wake_fraction:.3f} with A3",
            True if abs(added.wake_change) > added.wake_error else None,
            f"The change in the nominal wake must exceed its uncertainty, {added.wake_error:.3f}."
            " The figures are not in our copy, and thrust deduction needs a propeller, which we do"
            " not model",
        )
    return book


def best_nose_height(heights: pd.Series) -> float:
    """C_ZB at the foot of the parabola through series B's three coefficients in Table 6.1."""
    curve, slope, _ = np.polyfit(heights / DRAUGHT, printed.bulbs().loc["B1":"B3", "cr"], 2)
    return float(-slope / (2 * curve))


def _bow_wave(book: Ledger) -> None:
    why = "At 25 kn. The printed value is near g/2U², so a factor of 2 has probably crept in"
    book.compare("§3.6", "k = g/U²", "0.030705", G / analysis.DESIGN_SPEED**2, "1/m", why)
    head = analysis.DESIGN_SPEED**2 / (2 * G)
    heights = printed.bulbs()["wave_height"]
    book.claim(
        "Table 3.1",
        "The six wave heights at the forward perpendicular, over L",
        f"{heights.min()} to {heights.max()}",
        f"at most {head / LENGTH:.4f}",
        heights.max() <= head / LENGTH,
        "No steady crest can exceed V²/2g. The too small k of §3.6 is the likely cause",
    )
    parts = analysis.michell_coefficients("A3", analysis.DESIGN_SPEED).iloc[0]
    with book.assuming("our own shapes, and our reading of C_BULB"):
        book.claim(
            "§4.5.4",
            "C_W = C_HULL + C_BULB, with C_BULB for the bulb alone (A3, 25 kn, × 1000)",
            "two terms",
            f"{parts['hull'] + parts['bulb']:.2f}, against {parts['wave_resistance']:.2f} in all",
            abs(parts["interference"]) < 0.1 * parts["wave_resistance"],
            "The sum leaves out the interference, which is the only term that can save anything",
        )


def _shipflow_tables(book: Ledger, design: Comparison) -> None:
    speed = analysis.SPEEDS_KN * analysis.THESIS_KNOT
    reynolds = speed[-1] * LENGTH / SEA_WATER.viscosity
    why = "The printed value implies ν = 1.306e-6 m²/s, that of fresh water at 10 °C"
    with book.assuming("sea water at 15 °C, since the thesis names no water"):
        book.compare(
            "Tables 5.1 to 5.6", "Reynolds number at 26 kn", "3.798e9", reynolds, reason=why
        )
    force_gap, excess = 0.0, []
    tables = {name: printed.shipflow(name) for name in BULBS}
    gaps = {n: abs(t.cr + t.cf + printed.SHIPFLOW_AIR - t.ct).max() for n, t in tables.items()}
    for source, names, why in (
        ("Tables 5.1 to 5.4, 5.6", [name for name in BULBS if name != "B2"], "k and ΔC_F are zero"),
        ("Table 5.5", ["B2"], "The column nearly repeats Table 5.3's, and was probably copied"),
    ):
        gap, quantity = max(gaps[name] for name in names), "1000 C_T is the sum of its parts"
        found, why = f"within {gap:.3f}", f"{why}. Tolerance ±0.011"
        book.claim(source, quantity, f"{10 * len(names)} values", found, gap <= 0.011, why)
    with book.assuming(_SHAPES):
        book.compare(
            "Tables 5.1 to 5.6",
            "Effective power at 25 kn, A1 to B3",
            [f"{table.loc[25, 'effective']:.0f}" for table in tables.values()],
            design.effective_power[list(BULBS)] / 1000,
            "kW",
            "By our panel method, with Holtrop's allowances",
            relative=0.1,
        )
    for name, table in tables.items():
        ratio = table["resistance"] * speed / table["effective"]
        force_gap = max(force_gap, (ratio - 1).abs().max())
        dynamic = SEA_WATER.density / 2 * speed**2 * analysis.back_calculated_area(name)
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
        "No single area would do. The columns probably come from different runs or programs",
    )
    excesses = [
        printed.shipflow(b)["effective"] / printed.kracht(b)["effective"] - 1 for b in BULBS
    ]
    book.claim(
        "§6.2, Figs. 6.7 to 6.12",
        "SHIPFLOW's power is close to Kracht's",
        "pretty close",
        f"{100 * np.min(excesses):+.0f} to {100 * np.max(excesses):+.0f} %",
        np.abs(excesses).max() < 0.15,
        "From the printed tables, taking close as 15 %. That is as wide as the bulbs' own spread",
    )


def _table_6_1(book: Ledger) -> None:
    table = printed.bulbs()
    midship = printed.hydrostatics().loc[DRAUGHT, "midship_area"]
    gap = max(abs(printed.shipflow(name).loc[25, "cr"] - table.loc[name, "cr"]) for name in BULBS)
    why = "The columns have no headings; the first matches C_R × 1000 at 25 kn"
    found = f"within {gap:.3f}"
    book.claim("Table 6.1", "Agrees with Tables 5.1 to 5.6", "6 values", found, gap <= 0.005, why)
    measured = "Table 6.1 may give the bulbs as drawn, and Tables 4.1 and 4.2 as intended"
    for letter, why in (("A", measured), ("B", "Probably listed in reverse: see Table 4.2")):
        series = table[table.index.str.startswith(letter)]
        for quantity, column, values, unit, reason in (
            ("nose heights", "nose_height", series["depth"] * DRAUGHT, "m", why),
            ("section areas", "area", series["cross_section"] * midship, "m²", measured),
        ):
            texts, label = (
                [f"{value:g}" for value in series[column]],
                f"Series {letter}: {quantity}",
            )
            book.compare("Table 6.1", label, texts, values, unit, reason, relative=0.01)


def _conclusions(book: Ledger, rankings: dict[str, Ranking], holtrop_power: pd.DataFrame) -> None:
    why = "Holtrop (1982) with η_D = 0.7 and no margin, the mean of the six bulbs"
    megawatts = holtrop_power.loc[list(BULBS), "power"].mean() / 1e6
    with book.assuming(_SHAPES):
        book.compare(
            "§6.2; conclusion 1", "Power at 25 kn", "85", megawatts, "MW", why, relative=0.1
        )
    for method, order in rankings.items():
        ranked = ", ".join(order.values.sort_values().index)
        why = f"Best first: {ranked}. Error bar {order.error_bar}, from {order.basis}"
        leaders = ", ".join(order.leaders)
        holds = None if "A3" in order.leaders[1:] else order.leaders[0] == "A3"
        why += ". A3 is not first, but cannot be told from the first" * (holds is None)
        quantity = f"Best bulb. {method}"
        if method == "SHIPFLOW, printed: C_R × 1000":
            why = f"The thesis's own criterion is the least wave coefficient (§6.3). {why}"
        elif method == "SHIPFLOW, printed: power":
            quantity = "The bulb of least wave coefficient also needs the least power, by SHIPFLOW"
            why = f"Coefficients and powers disagree, and may come from different runs. {why}"
        with book.assuming(_SHAPES * ("printed" not in method)):
            book.claim("Conclusions 2 and 4", quantity, "A3", leaders, holds, why)


def _rays(book: Ledger) -> None:
    measures = analysis.ray_measures().xs(0.1, level="start")
    for place in analysis.PLACES:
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

    angles = measures["angle"].xs(analysis.PLACES[0], level="place")
    in_series_a = angles[["A1", "A2", "A3"]].idxmin()
    book.claim(
        "Conclusion 3",
        "Bulb with the least divergent wave angle, doublet at the stem",
        "A3",
        f"{angles.idxmin()}: {angles.min():.1f}°, against A3's {angles['A3']:.1f}°",
        angles.idxmin() == "A3",
        f"Within series A it is {in_series_a}",
    )


def _nose_height(book: Ledger, heights: Ranking) -> None:
    series_b = printed.bulbs().loc["B1":"B3"]
    reordered = best_nose_height(series_b["depth"] * DRAUGHT)
    with book.assuming("a parabola of our own, since the thesis gives no method"):
        book.compare(
            "§6.3",
            "Best nose height over draught, from Table 6.1",
            "0.70",
            best_nose_height(series_b["nose_height"]),
            reason=f"With the heights in Table 4.2's order it is {reordered:.2f}",
            tolerance=0.05,
        )
    with book.assuming(_SHAPES):
        book.claim(
            "§6.3",
            "Best nose height over draught for A3, by the panel method",
            "about 0.7",
            str(heights.leaders[0]),
            None if 0.7 in heights.leaders[1:] else heights.leaders[0] == 0.7,
            "Of heights from 0.4 to 0.9. Those that could be best, within the mesh error:"
            f" {', '.join(map(str, sorted(heights.leaders)))}",
        )
