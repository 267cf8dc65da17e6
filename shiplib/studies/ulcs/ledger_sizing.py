"""Ledger rows for the thesis's main dimensions, hull and bulbs: chapters 1 and 2, §4.1 to 4.4."""

from shiplib.empirical.sizing import size_container_ship
from shiplib.geometry import kracht_parameters
from shiplib.ledger import Ledger
from shiplib.studies.ulcs import printed
from shiplib.studies.ulcs.bulbs import bulbous_hull, parameter_errors
from shiplib.studies.ulcs.lines import BEAM, DRAUGHT, LENGTH, bare_hull, fit_errors
from shiplib.water import KNOT, SEA_WATER

_INPUTS = {"capacity": 12_500, "rows": 20, "tiers": 9, "speed": 25 * KNOT}


def sizing_ledger() -> Ledger:
    """From 12,500 TEU to six bulbs."""
    book = Ledger("ulcs")
    book.missing(
        "Figs. 1.1 to 1.3; conclusion 1",
        "Growth of container ships, and the saving in cost a box at 25 kn",
        "25 kn is preferable",
        "The text we used has no figures, and gives no costs",
    )
    _dimensions(book)
    _hydrostatics(book)
    _bulbs(book)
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
    why = "The formula allows 0.025 m a tier and the worked line 0.5 m"
    book.compare("§2.1.3", "Depth, by the formula", "28", tight, "m", why)
    book.compare("§2.1.4", "Froude number", "0.213", size.froude)
    why = "Ayre's formula gives 0.69 at Fn 0.22, not at 0.213"
    book.compare("§2.1.4", "Block coefficient", "0.69", size.block_coefficient, reason=why)
    why = "Carried over from the block coefficient; 0.69 gives the printed value"
    for name, value in [("Midship", "0.969"), ("Waterplane", "0.797"), ("Prismatic", "0.712")]:
        computed = getattr(size, f"{name.lower()}_coefficient")
        book.compare("§2.1.4", f"{name} coefficient", value, computed, reason=why)
    book.missing(
        "§2.1.4", "Draught", "14.5 m", "It comes from a deadweight iteration that is not given"
    )


def _hydrostatics(book: Ledger) -> None:
    table, afloat = printed.hydrostatics(), bare_hull().hydrostatics()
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
    book.missing("Fig. 2.1", "Body plan", "a drawing", "No offsets are given: our hull is a fit")
    fitted = "Fitted, so this shows only that a fair hull has this value"
    mass = afloat.displacement / 1000
    book.compare("Table 2.1", "Displacement at 14.5 m", "207359", mass, "t", fitted, relative=0.01)
    lcb = LENGTH / 2 - afloat.lcb
    book.compare("Table 2.1", "LCB at 14.5 m, aft", "3.13", lcb, "m", fitted, tolerance=1.855)
    worst = fit_errors().loc[4:20].abs().max()
    derived = "Not fitted, but it follows from the fitted curves"
    free = "Not fitted: it depends on the shape of the waterlines, which we assumed"
    for name, label, limit, why in [
        ("displacement", "Displacement", 3, fitted),
        ("lcb", "LCB, as a share of the length,", 0.5, fitted),
        ("tpc", "TPC", 3, derived),
        ("kb", "KB", 3, derived),
        ("lcf", "LCF, as a share of the length,", 1, derived),
        ("km", "Transverse KM", 5, free),
        ("km_long", "Longitudinal KM", 5, free),
        ("mtc", "MTC", 5, free),
    ]:
        found, reason = f"within {worst[name]:.1f} %", f"{why}. Tolerance {limit} %"
        quantity = f"{label} from 4 to 20 m"
        book.claim("Table 2.1", quantity, "10 draughts", found, worst[name] <= limit, reason)
    for name, value, why in [
        ("Block", "0.669", fitted),
        ("Midship", "0.9595", fitted),
        ("Prismatic", "0.6974", fitted),
        ("Waterplane", "0.8506", derived),
    ]:
        computed = getattr(afloat, f"{name.lower()}_coefficient")
        book.compare("Table 2.3", f"{name} coefficient", value, computed, "-", why, relative=0.02)


def _bulbs(book: Ledger) -> None:
    for name, worst in (100 * parameter_errors().abs().max(axis=1)).items():
        book.claim(
            "Table 4.1, Fig. 4.4" if name.startswith("A") else "Table 4.2, Fig. 4.5",
            f"A nabla bulb has all six parameters of {name}",
            "six values",
            f"within {worst:.1f} %",
            worst <= 2,
            "Measured on our geometry, with C_VPR read as per cent. Tolerance 2 %",
        )
    varied = printed.bulbs().loc["B1":"B3"].nunique()[["length", "breadth", "lateral"]]
    book.claim(
        "§4.3, Table 4.2",
        "Series B varies the nose height",
        "C_ZB varied",
        "length, breadth, profile and volume vary too",
        bool((varied == 1).all()),
        "So it cannot isolate the effect of height; nor can series A that of area",
    )
    hull = bulbous_hull("A3")
    centre = kracht_parameters(hull).section_centre
    levels = hull.z[(hull.half_breadth_at(LENGTH, hull.z) > 0) & (hull.z <= DRAUGHT)]
    middle = (levels.min() + levels.max()) / 2
    book.claim(
        "Conclusion 4",
        "The centroid of A3's section lies above its mid-height",
        "yes",
        f"{centre:.1f} m against {middle:.1f} m",
        centre > middle,
        "True of any nabla section, so it does not single out A3",
    )
    book.missing(
        "Conclusion 3", "The sharp lower edge resists slamming", "yes", "No seakeeping is computed"
    )
    book.missing(
        "Figs. 4.1 to 4.3, 4.7 and 4.8",
        "Sketches, and a bulb's effect on wake and thrust deduction",
        "figures",
        "The text we used has no figures and quotes no values from them",
    )
