"""A synthetic ship's year at ten-minute steps: her voyages, her weather and her true power."""

import numpy as np
from numpy.random import Generator

from shiplib._result import Floats
from shiplib.fleet.true_ship import AIR_DRAG, LNG_CARRIER, planted_effect, true_powering
from shiplib.water import KNOT, G, Water

STEPS_A_DAY = 144


def ship_year(random: Generator, days: int, bulb_effect: float) -> dict[str, Floats]:
    """The true value of every channel, with ``restless`` for how much the helm and speed stir."""
    steps = days * STEPS_A_DAY + 1
    speed, fore, aft, offshore = _sailing(random, steps)
    head, across = (4.6 * _wander(random, steps, 30) for _ in range(2))
    current = 0.55 * KNOT * _wander(random, steps, 10)
    temperature = np.clip(20 + 6 * _wander(random, steps, 300), 1.5, 30)
    depth = 16 + 2500 * np.minimum(offshore / 30, 1) ** 2
    ground = np.where(speed > 0, np.maximum(speed + current, 0), 0)
    relative = np.hypot(ground + head, across)

    # Waves follow the wind, but a swell from elsewhere gets past any wind filter.
    waves = 0.021 * (head**2 + across**2) * (head > 0), 0.9 * _wander(random, steps, 60)
    in_waves = 9e3 * (waves[0] ** 2 + waves[1] ** 2) * speed / (17 * KNOT)
    in_wind = AIR_DRAG * (relative * (ground + head) - speed**2) * (speed > 5 * KNOT)
    years = np.arange(steps) / STEPS_A_DAY / 365
    since_cleaning = (years + random.uniform(0, 1)) % 1.5
    true = true_powering(
        speed,
        fore,
        aft,
        fouling=random.uniform(0.02, 0.05) * since_cleaning,
        added=in_waves + np.maximum(in_wind, -2500 * speed**2),
        water=Water.at(temperature),
    )
    froude = speed / np.sqrt(G * LNG_CARRIER.design.length)
    bulb = 1 + bulb_effect * planted_effect(froude, LNG_CARRIER.bulb_height / fore)
    factor = bulb * (1 + 0.6 * ((fore + aft) / 2 / depth) ** 2)
    return {
        "speed_through_water": speed,
        "speed_over_ground": ground,
        "shaft_power": true.shaft_power * factor,
        "shaft_rpm": 60 * true.revolutions * factor**0.2,
        "draught_fore": fore,
        "draught_aft": aft,
        "wind_speed": relative,
        "wind_angle": np.degrees(np.unwrap(np.arctan2(across, ground + head))),
        "rudder_angle": 0.15 * across * (speed > 0),
        "depth": depth,
        "water_temperature": temperature,
        "restless": (0.7 + np.hypot(*waves) / 4 + 6 * (offshore < 4)) * (speed > 0),
    }


def _wander(random: Generator, steps: int, hours: float) -> Floats:
    """Unit normal noise that forgets its past over some `hours`."""
    from scipy.signal import lfilter

    memory = np.exp(-1 / (6 * hours))
    kicks = random.standard_normal(steps) * np.sqrt(1 - memory**2)
    kicks[0] = random.standard_normal()
    return lfilter([1], [1, -memory], kicks)


def _sailing(random: Generator, steps: int) -> Floats:
    """Speed, both draughts, and hours to the nearer port, over alternate laden and ballast legs."""
    legs: list[Floats] = []
    laden = random.random() < 0.5
    skipped = random.integers(10 * STEPS_A_DAY)
    while sum(leg.shape[1] for leg in legs) < steps + skipped:
        at_sea, in_port = (random.uniform((7, 1), (15, 2.5)) * STEPS_A_DAY).astype(int)
        step = np.arange(at_sea + in_port)
        offshore = np.maximum(np.minimum(step, at_sea - step), 0) / 6
        orders = random.normal(17.5 if laden else 16, 1.5) + random.normal(0, 1.5, 20)
        ordered = np.clip(orders, 11, 20.4)[step // (3 * STEPS_A_DAY // 2)] * KNOT
        speed = (ordered + 0.08 * _wander(random, len(step), 3)) * np.minimum(offshore / 4, 1)
        draught = random.uniform(10.9, 11.4) if laden else random.uniform(8.7, 9.9)
        burnt = 0.1 * np.minimum(step / at_sea, 1)
        trim = random.normal(0.05, 0.3) if laden else random.normal(0.3, 0.4)
        legs.append(
            np.array([speed, draught - burnt - trim / 2, draught - burnt + trim / 2, offshore])
        )
        laden = not laden
    return np.hstack(legs)[:, skipped : skipped + steps]
