"""The synthetic fleet's invented ship: as her analyst knows her, and as she really is."""

import numpy as np

from shiplib._result import Values
from shiplib.empirical import HullFactors, Propeller, holtrop, hull_factors, powering
from shiplib.empirical.off_design import at_draught
from shiplib.empirical.propulsion import Powering
from shiplib.fleet.vessel import Vessel, range_already_known
from shiplib.ship import Ship
from shiplib.water import SEA_WATER, Water

# An illustrative 138,000 m³ carrier. The study's ships are anonymous.
LNG_CARRIER = Vessel(
    ship=Ship(
        length=266,
        beam=42.6,
        draught=11.3,
        volume=0.75 * 266 * 42.6 * 11.3,
        midship_coefficient=0.99,
        waterplane_coefficient=0.83,
        lcb_percent=-0.5,
        appendages=[(160, 1.5)],
    ),
    propeller=Propeller(diameter=8.5, blades=5, area_ratio=0.7, pitch_ratio=0.9),
    bulb_height=6.2,
)
# Half the air's density, times a drag coefficient of 0.8 and 1,400 m² of frontal area [kg/m].
AIR_DRAG = 0.5 * 1.225 * 0.8 * 1400


def planted_effect(froude: Values, depth_parameter: Values) -> Values:
    """The change of delivered power that the bulb makes: a wave gain less two penalties."""
    pace = np.maximum(froude - 0.11, 0) / 0.09
    gain = 0.11 * pace**1.5 * np.exp(-(((depth_parameter - 0.61) / 0.12) ** 2))
    emergence = 0.05 * (np.maximum(depth_parameter - 0.64, 0) / 0.07) ** 2
    return 0.02 + emergence - gain


def true_powering(
    speed: Values,
    fore: Values,
    aft: Values,
    *,
    fouling: Values = 0.0,
    added: Values = 0.0,
    water: Water = SEA_WATER,
) -> Powering:
    """The real ship without its bulb, in a calm. `fouling` scales friction; `added` is in N.

    She departs from the analyst's model as real ships do: other hydrostatics, another form factor
    that grows in ballast, more wave resistance with a hump, air drag, and a different wake.
    """
    design, screw = LNG_CARRIER.design, LNG_CARRIER.propeller
    ship = at_draught(design, (fore + aft) / 2, aft - fore, rule="power")
    with range_already_known():
        towed = holtrop(ship, speed, edition=1984, water=water)
        factors = hull_factors(ship, speed, screw, edition=1984, water=water)
    lightness = 1 - ship.draught / design.draught
    viscous = towed.viscous * (0.94 + 0.12 * lightness + 0.006 * ship.trim) * (1 + fouling)
    wave = towed.wave * (1.2 + 0.2 * np.sin(1 / np.maximum(towed.froude, 0.05) ** 2 / 4))
    calm = viscous + wave + towed.appendage + towed.correlation + AIR_DRAG * speed**2
    behind = HullFactors(0.96 * factors.wake, factors.thrust_deduction, factors.rotative_efficiency)
    return powering(ship, speed, screw, water=water, resistance=calm + added, factors=behind)
