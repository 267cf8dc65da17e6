"""What waves add to a ship's resistance, and how often its bow slams. No formula has a bulb."""

import numpy as np
from numpy.typing import ArrayLike

from shiplib._checks import finite, non_negative, positive, require, scalar_or_array, warn, within
from shiplib._kinds import names_wrong_kinds
from shiplib._result import Floats, Values
from shiplib.ship import Ship
from shiplib.water import SEA_WATER, G, Water

# The ships to which SNNM was fitted, known second-hand and not confirmed.
_FITTED = {"L/B": (5, 8), "B/T": (2, 8), "C_B": (0.52, 0.88), "Fn": (0.09, 0.3)}
# Circular frequency times mean period. Outside these a sea holds no energy that counts.
_FREQUENCIES = np.geomspace(2, 200, 500)


@names_wrong_kinds
def added_resistance(
    ship: Ship,
    speed: ArrayLike,
    *,
    wavelength: ArrayLike,
    heading_deg: ArrayLike = 0.0,
    entrance: ArrayLike,
    run: ArrayLike,
    gyradius: ArrayLike = 0.25,
    water: Water = SEA_WATER,
) -> Values:
    r"""The mean resistance that regular waves add, by the SNNM formula.

    .. math:: R_{AW} / \zeta_a^2 = \rho g \frac{B^2}{L} (C_\text{motion} + C_\text{reflection})

    Parameters
    ----------
    ship : Ship
        Its deeper end gives the draught. Warns outside L/B 5 to 8, B/T 2 to 8, C_B 0.52 to 0.88
        and Froude numbers 0.09 to 0.3.
    speed, wavelength : array_like
        In m/s and m.
    heading_deg : array_like
        The waves' angle off the bow: 0 is a head sea, and 90 a beam sea. Further aft our sources
        disagree on the formula, so that is refused.
    entrance, run : array_like
        Lengths of the waterline from each end to 99 % of the beam [m], as `entrance_and_run` gives.
    gyradius : array_like
        The radius of gyration in pitch, over the length.
    water : Water

    Returns
    -------
    float or ndarray
        N for each m² of the waves' amplitude squared. It is the same for every bulb.

    References
    ----------
    Liu and Papanikolaou (2020), known through public programs.

    Examples
    --------
    >>> ship = Ship(length=194, beam=32.266, draught=12.64, volume=62_506,
    ...             midship_coefficient=0.99, waterplane_coefficient=0.9)
    >>> round(added_resistance(ship, 7.94, wavelength=194, entrance=38.5, run=32.3), -4)
    350000.0
    """
    L, B, CB = ship.length, ship.beam, ship.block_coefficient
    T, tilt = ship.draught + abs(ship.trim) / 2, np.arctan(abs(ship.trim) / L)
    speed, wave = non_negative("speed", speed, "m/s"), positive("wavelength", wavelength, "m")
    cure = "0 is a head sea, and the formula is known only as far aft as a beam sea"
    heading = np.radians(abs(within("heading_deg", heading_deg, -90, 90, "°", cure)))
    gyradius = within("gyradius", gyradius, 0.1, 0.5, cure="give it as a share of the length")
    ends = [positive(name, end, "m") for name, end in (("entrance", entrance), ("run", run))]
    require(sum(ends) <= 1.05 * L, "entrance + run", sum(ends), "m", "cannot exceed the length")
    require(B > 1.1 * T, "beam", B, "m", "the formula needs it well above the deeper draught")
    require(tilt < 4 / 125, "trim", ship.trim, "m", "the formula ends at 3.2 % of the length")
    froude = speed / np.sqrt(G * L)
    for (name, (low, high)), value in zip(_FITTED.items(), (L / B, B / T, CB, froude), strict=True):
        if (outside := np.extract((value < low) | (value > high), value)).size:
            warn(f"SNNM is extrapolated: {name} is {outside[0]:.3g}, outside {low} to {high}")

    cos = np.cos(heading)
    pace = (1.157 * froude - 1.377 * froude**2) * cos + 0.618 * (13 + np.cos(2 * heading)) / 14
    form = (CB / 0.65) ** 0.17 * (1 - 0.111 / CB * np.log(B / (2.75 * T)))
    tuning = 2.142 * np.cbrt(gyradius) * np.sqrt(L / wave) * form * pace
    require(tuning > 0, "speed", speed, "m/s", "is far beyond the formula; is it in knots?")
    b = np.where(tuning < 1, 11, -8.5)
    d = 566 * np.where(tuning < 1, (L * CB / B) ** -2.66, (L / B) ** -2.66 * (125 * tilt - 4))
    size = (0.87 / CB) ** ((1 + froude) * cos) * (1 + 2 * cos) / (3 * np.log(B / T))
    size = size * np.where(
        froude < 0.12, 0.0072 + 0.1676 * froude, froude**1.5 / np.exp(3.5 * froude)
    )
    peak = tuning**b * np.exp(b / d * (1 - tuning**d))
    motion = 3859.2 * CB**1.34 * gyradius**2 * size * (1 + 28.7 * tilt) * peak

    fore, aft = (np.arctan(0.495 * B / end) for end in ends)
    doppler = 2 * speed * np.sqrt(2 * np.pi / (G * wave))

    def thrown_back(angle: Floats, side: int) -> Floats:
        met = angle + side * heading
        return np.sin(met) ** 2 + doppler * (cos - np.cos(angle) * np.cos(met))

    def reached(draught: Values) -> Floats:
        return -np.expm1(-4 * np.pi * draught * np.maximum(1 / wave - 1 / (2.5 * L), 0))

    both_sides = heading <= fore
    blunt = np.where(both_sides, (0.87 / CB) ** ((1 + 4 * np.sqrt(froude)) * cos), 1)
    bow = reached(T) * blunt * (thrown_back(fore, 1) + both_sides * thrown_back(fore, -1))
    stern_draught = T * np.where(CB <= 0.75, (4 + np.sqrt(cos)) / 5, (2 + np.sqrt(cos)) / 3)
    stern = reached(stern_draught) * (heading >= aft) * thrown_back(aft, -1)
    reflection = 2.25 / 4 * L / B * (bow - stern)
    return scalar_or_array(water.density * G * B**2 / L * (motion + reflection))


def sea_spectrum(frequency: ArrayLike, *, wave_height: ArrayLike, wave_period: ArrayLike) -> Values:
    r"""The ITTC's spectrum of an irregular sea [m² s].

    .. math:: S = 173 H_s^2 T_1^{-4} \omega^{-5} \exp(-691 T_1^{-4} \omega^{-4})

    Parameters
    ----------
    frequency : array_like
        :math:`\omega` [rad/s].
    wave_height, wave_period : array_like
        The significant height :math:`H_s` [m], and the mean period :math:`T_1` [s].

    Examples
    --------
    >>> round(sea_spectrum(0.6, wave_height=3, wave_period=8), 2)
    1.33
    """
    omega = positive("frequency", frequency, "rad/s")
    height = non_negative("wave_height", wave_height, "m")
    scaled = (omega * positive("wave_period", wave_period, "s")) ** -4
    return scalar_or_array(173 * height**2 * scaled / omega * np.exp(-691 * scaled))


@names_wrong_kinds
def mean_added_resistance(
    ship: Ship,
    speed: ArrayLike,
    *,
    wave_height: ArrayLike,
    wave_period: ArrayLike,
    heading_deg: ArrayLike = 0.0,
    entrance: ArrayLike,
    run: ArrayLike,
    water: Water = SEA_WATER,
) -> Values:
    r"""The mean resistance [N] that a long-crested, irregular sea adds.

    .. math:: \bar R_{AW} = 2 \int S(\omega) \frac{R_{AW}}{\zeta_a^2} d\omega

    Parameters
    ----------
    ship, speed, heading_deg, entrance, run, water
        As for `added_resistance`.
    wave_height, wave_period : array_like
        As for `sea_spectrum`. Warns of a sea too steep to exist.

    Examples
    --------
    >>> ship = Ship(length=230, beam=32.2, draught=10.8, volume=52_030,
    ...             midship_coefficient=0.985, waterplane_coefficient=0.82)
    >>> sea = {"wave_height": 3, "wave_period": 8}
    >>> round(mean_added_resistance(ship, 12.35, **sea, entrance=70, run=50) / 1e3)
    191
    """
    height = within("wave_height", wave_height, 0, 20, "m", "give the significant height in m")
    period = within("wave_period", wave_period, 0.1, 25, "s", "give the mean period in s")
    if np.any(height > 0.1 * G * period**2 / (2 * np.pi)):
        warn("the sea is steeper than 1 in 10, and would break; check its height and its period")
    shapes = [finite("speed", speed), heading_deg, entrance, run, height, period]
    rank = max(map(np.ndim, [*shapes, *(value for *_, value in ship._quantities())]))
    omega = _FREQUENCIES.reshape(-1, *[1] * rank) / period
    waves = {"wavelength": 2 * np.pi * G / omega**2, "heading_deg": heading_deg}
    response = added_resistance(ship, speed, **waves, entrance=entrance, run=run, water=water)
    density = sea_spectrum(omega, wave_height=height, wave_period=period) * response
    return scalar_or_array(2 * np.trapezoid(density, _FREQUENCIES, axis=0) / period)


def slamming_probability(
    *, length: ArrayLike, draught: ArrayLike, motion: ArrayLike, velocity: ArrayLike
) -> Values:
    r"""The chance that one wave makes the bow slam, by Ochi's criterion.

    .. math:: P = \exp\left(-\frac{T^2}{2 m_0} - \frac{v^2}{2 m_2}\right), \quad v = 0.093\sqrt{gL}

    Parameters
    ----------
    length, draught : array_like
        The ship's length, and the depth at rest of the part that slams [m].
    motion, velocity : array_like
        Standard deviations of the water's height against the bow [m], and of its rate of change
        [m/s]. Their squares are :math:`m_0` and :math:`m_2`.

    References
    ----------
    Ochi (1964), known second-hand.

    Examples
    --------
    >>> round(slamming_probability(length=230, draught=6, motion=2, velocity=1.5), 6)
    0.000145
    """
    threshold = 0.093 * np.sqrt(G * positive("length", length, "m"))
    emerges = non_negative("draught", draught, "m") / positive("motion", motion, "m")
    strikes = threshold / positive("velocity", velocity, "m/s")
    return scalar_or_array(np.exp(-(emerges**2 + strikes**2) / 2))
