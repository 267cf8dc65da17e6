"""What a design recommends, how it was found, and what it took for granted, as Markdown."""

import numpy as np

from shiplib.design import BulbDesign, Constraints
from shiplib.design.bow_waves import WHOLE_HULL_FROUDE, lowest_froude
from shiplib.design.comparison import PRESENT, bulb_top
from shiplib.design.errors import ERRORS, NOT_TANK_CHECKED, TOTAL_MISS
from shiplib.design.outcome import FOR_DESIGN_POINT, FOR_PROFILE, NO_BULB
from shiplib.design.resistance import MESHED_FROUDE
from shiplib.empirical import Propeller
from shiplib.geometry import kracht_parameters
from shiplib.water import KNOT, G

# A crown with less water over it than this share of the ship's length is at the surface.
_COVER = 0.002


def recommendation(design: BulbDesign) -> str:
    """What to do, what it saves, and how sure that is."""
    refit = design.reference == PRESENT
    if design.blind:
        return f"**No change is proposed.** {design.verdict}"
    if not design.worthwhile:
        advice = "Keep the present bulb." if refit else "Keep the plain bow."
        if not design.comparison.saving(design.challenger, design.reference).resolved:
            advice = "No saving is resolved, so no change is recommended."
        return f"**{advice}** {design.verdict.replace(' Keep the bow as it is.', '')}"
    advice, bow = "Cut the bulb off.", "The new bow is a plain stem"
    if (bulb := design.bulb) is not None:
        new, old = map(kracht_parameters, (design.hull, design.hulls[design.reference]))
        advice = (
            "Reshape the bulb."
            if design.morphs
            else "Replace the bulb."
            if refit
            else "Fit a bulb."
        )
        long, wide, high = (
            f"{getattr(new, name):.1f} m {word}" + f" (now {getattr(old, name):.1f})" * refit
            for name, word in (
                ("protruding_length", "long"),
                ("bulb_breadth", "wide"),
                ("nose_height", "above the baseline"),
            )
        )
        bow = f"The new bulb is {long} and {wide}, with its nose {high}"
        bow += ", and its top rises like a gooseneck" * (
            bulb.rise > (0.3 if design.morphs else 0.1)
        )
    saving = design.saving
    return (
        f"**{advice} That saves {saving} of the energy that drives the ship.** {bow}."
        f"\n\nThe ± is one standard deviation: expect the true saving to lie between"
        f" {100 * (saving.share - saving.uncertainty):.0f} and"
        f" {100 * (saving.share + saving.uncertainty):.0f} % in two cases out of three."
        f" {NOT_TANK_CHECKED} Confirm this one before any steel is cut.{_crown_words(design)}"
    )


def _crown_words(design: BulbDesign) -> str:
    """How much of the saving comes from conditions with the old or the new crown at the surface."""
    bows, profile = design.comparison, design.comparison.profile
    names = {"old": design.reference, "new": design.choice}
    tops = {age: bulb_top(design.hulls[name], design.hulls[NO_BULB]) for age, name in names.items()}
    awash = {
        age: profile.draught_fore < top + _COVER * design.hull.length for age, top in tops.items()
    }
    ages = [age for age, where in awash.items() if profile.share @ where]
    old, new = (bows.resistance[:, bows.names.index(name)] for name in names.values())
    saved = profile.share * profile.speed * (old - new)
    share = saved @ (awash["old"] | awash["new"]) / saved.sum()
    if share < 0.1:
        return ""
    return (
        f" **{'All' if share > 0.995 else f'{100 * share:.0f} %'} of the saving comes from"
        f" conditions in which the top of the {' and of the '.join(ages)} bulb is at the surface,"
        " or above it.** Our method is least sure there."
    )


def baseline_words(design: BulbDesign) -> str:
    """Which resistance every number rests on."""
    knots = np.sqrt(G * design.hull.length) / KNOT
    if design.comparison.nonlinear:
        words = (
            "The baseline is computed from the ship's lines: friction, form drag, and the waves of"
            " the whole hull by the non-linear panel method. On towed models it misses by about"
            f" {100 * TOTAL_MISS:.0f} %."
        )
        slow = "the waves are too short to mesh, and are scaled down from that speed"
    else:
        words = (
            "The baseline is a quick one: friction and form drag from the ship's lines, and the"
            " waves of the linear panel method."
        )
        slow = "the waves are Holtrop's estimate for a plain bow"
    if design.comparison.profile.speed.min() < MESHED_FROUDE * knots * KNOT:
        words += f" Below {MESHED_FROUDE * knots:.1f} kn {slow}."
    if (found := design.calibration) is None:
        return f"{words} It has not been scaled to any measurement of this ship."
    misses = ", ".join(
        f"{abs(miss):.1f} % too {'high' if miss > 0 else 'low'} at {speed / KNOT:.1f} kn"
        for miss, speed in zip(
            100 * (found.computed / found.measured - 1), found.speed, strict=True
        )
    )
    return (
        f"{words} **It was then scaled to your {found.source}**, at a draught of"
        f" {found.draught:g} m. Ours was {misses}. The same scaling is used at every draught."
    )


def search_words(design: BulbDesign) -> str:
    """The search that was made."""
    tried, bows = design.candidates, "new bulbs, faired into the bow"
    bows = "reshapings of the ship's own bulb" if design.morphs else bows
    start = f"The search looked at {len(tried)} {bows}, ahead of a cut {design.cut:.3g} m aft of"
    start += " the forward perpendicular."
    if not design.comparison.computed.any():
        return f"{start} The ship is too slow for their waves, so only friction was compared."
    if design.comparison.nonlinear:
        return (
            f"{start} The non-linear panel method ran {tried.panels.count()} of them on a coarse"
            " mesh, first spread widely and then closing in on the best. The finalists were run"
            " again on three meshes. The result is a local optimum: a quite different bulb might"
            " do as well."
        )
    return (
        f"{start} This was the quick search. Michell's theory ranked them, and the linear panel"
        f" method ran {tried.panels.count()}. The finalists were run again on three meshes. The"
        " result is the best of a sample."
    )


def price_of_the_design_point(design: BulbDesign) -> str:
    """What is lost over the profile by designing for the design point alone."""
    if design.hulls[FOR_PROFILE] is design.hulls[FOR_DESIGN_POINT]:
        return "Here one bulb was best both for the design point and for the profile."
    point, whole = (
        [
            design.comparison.saving(name, design.reference, by_condition=each)
            for name in (FOR_DESIGN_POINT, FOR_PROFILE)
        ]
        for each in (True, False)
    )
    close = not design.comparison.saving(FOR_PROFILE, FOR_DESIGN_POINT).resolved
    return (
        f"At the design point, the design-point bulb saves {100 * point[0].share[-1]:z.1f} % and"
        f" the profile bulb {100 * point[1].share[-1]:z.1f} %. Over the profile they save"
        f" {100 * whole[0].share:z.1f} and {100 * whole[1].share:z.1f} %."
    ).replace(" -", " −") + " That is too close for the method to call." * close


def _drive_words(drive: Propeller | float) -> str:
    if not isinstance(drive, Propeller):
        return (
            f"Delivered power is effective power over an assumed efficiency of {drive:g}, the same"
            " for every bow and condition."
        )
    screws = ("one B-series screw", "two B-series screws")[drive.count - 1]
    return (
        f"Delivered power is that of {screws} of {drive.diameter:.1f} m, with {drive.blades:g}"
        f" blades, an area ratio of {drive.area_ratio:.2f} and a pitch ratio of"
        f" {drive.pitch_ratio:.2f}. Wake and thrust deduction are Holtrop's (1984), and the same"
        " for every bow. A saving in per cent is that in effective power; a more lightly loaded"
        " screw adds a little to it."
    )


def _method_words(design: BulbDesign) -> list[str]:
    nonlinear = design.comparison.nonlinear
    froude, knots = lowest_froude(nonlinear), np.sqrt(G * design.hull.length) / KNOT
    if nonlinear:
        waves = (
            "Differences in waves come from the non-linear panel method. From"
            f" {WHOLE_HULL_FROUDE * knots:.1f} kn (Fn {WHOLE_HULL_FROUDE}) it solves the whole"
            " hull, free to sink and trim, and below that the fore body. Breaking is only roughly"
            " modelled."
        )
        doubt = "each bow's coefficient of wave resistance at that speed counts as uncertain"
    else:
        waves = (
            "Differences in waves come from the linear panel method, with the hull held and no"
            " breaking. It cannot see the drag of a bulb at the surface, so a rough upper limit on"
            " that drag is added to the uncertainty."
        )
        doubt = "all the waves count as uncertain"
    errors = ERRORS["non-linear" if nonlinear else "linear"]
    slow = [f"Below {froude * knots:.1f} kn (Fn {froude}) friction is compared, and {doubt}."]
    return [
        f"{waves} Friction is counted on the area that a bulb adds. A bulb's effect on spray and"
        " separation is not modelled.",
        *slow * (not design.comparison.computed.all()),
        "An uncertainty has two parts. That of the meshes is measured on this ship. That of the"
        f" theory is {errors.bow_share:.0%} of the computed change in waves,"
        f" {errors.viscous_share:.0%} of that in friction and {errors.floor:.1%} of the"
        " resistance. It is one standard deviation, fitted to the changes that tanks measured on"
        " eight yachts and a container ship. To remove the bias found there, each change in waves"
        f" is multiplied by {errors.bow_factor:g}. {NOT_TANK_CHECKED}",
    ]


def assumptions(
    design: BulbDesign, constraints: Constraints, efficiency: Propeller | float, seed: int
) -> str:
    """Everything that the design took for granted, as a list."""
    rules = "the usual design rules for a bulb"
    rules = "no larger than the usual design rules or the present bulb" if design.morphs else rules
    lengths = {"overall length": constraints.max_length, "protrusion": constraints.max_protrusion}
    limits = [
        rules if constraints.rules else "wide bounds, without the usual design rules",
        *(f"`{name}` from {low:g} to {high:g}" for name, (low, high) in constraints.bounds.items()),
        f"sections {', '.join(constraints.sections)}",
        f"displacement within {100 * constraints.displacement_tolerance:g} %",
        *(f"{name} up to {most:g} m" for name, most in lengths.items() if most),
        *(
            "clear of x {:g} to {:g}, y {:g} to {:g} and z {:g} to {:g} m".format(*box)
            for box in constraints.keep_out
        ),
        "the bulb always submerged" if constraints.submerged else "the bulb free to emerge",
    ]
    ignored = "slamming, ice, " + "anchors, thrusters, " * (not constraints.keep_out)
    items = [
        f"The design is for calm, deep water of {design.water.density:g} kg/m³, with no wind."
        " The hull is clean, and has no appendages.",
        _drive_words(efficiency),
        "Every bow carries the same weight at the same centre, so a smaller bulb floats a little"
        " deeper by the head. The weight of its own steel is not counted.",
        *_method_words(design),
        f"Constraints: {'; '.join(limits)}. The search's seed was {seed}.",
        f"The search does not consider {ignored}structure or cost.",
    ]
    if design.reference == PRESENT:
        items.append(
            "The plain bow was made by cutting off the present bulb at the cut frame. Aft of the"
            " cut the lines are the designer's."
        )
    return "\n".join(f"- {item}" for item in items).replace("%", " %").replace("  %", " %")
