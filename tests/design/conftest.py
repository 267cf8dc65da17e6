"""A sea whose answers are known, in place of the panel method."""

from functools import partial
from types import SimpleNamespace

import numpy as np
import pytest

import shiplib as sl
from shiplib.design import baseline
from shiplib.geometry.offsets import interpolate
from shiplib.waves import panels


def measure(hull):
    """Its bulb, straight between the offsets. Rounding each trial's nose would take most time."""
    level = hull.at(trim=0)
    chords = partial(interpolate, level.x, level.z, level.half_breadth)
    return sl.kracht_parameters(level._changed(_shape=chords))


class Sea:
    """The best length of a bulb is 6 m at 10 m/s, and 3 m at 7 m/s. The best trim is −0.5 m."""

    def __init__(self):
        self.calls, self.error, self.stop_at, self.neck_pull = [], 0.0, None, 0.0
        self.fails = lambda lengths, forebody: lengths < 0
        self.afloat, self.whole = [], []

    def series(self, hulls, speed, *, refinements, forebody=False, **_):
        if len(self.calls) == self.stop_at:
            raise KeyboardInterrupt
        self.calls.append((speed, refinements, forebody))
        self.afloat.append(hulls)
        measured = [measure(hull) for hull in hulls]
        lengths = np.array([k.protruding_length for k in measured])
        force = 1e5 + 5e3 * (lengths - (speed - 4)) ** 2
        force += self.neck_pull * np.array([k.section_centre for k in measured])
        force = np.where(self.fails(lengths, forebody), np.nan, force)
        error = self.error / refinements[-1] ** 8 + 0 * force
        return SimpleNamespace(
            wave_resistance=force, failures={}, difference=lambda i, j: (0, error[i] + error[j])
        )

    def resistance(self, hull, speed, **_):
        """8 kN times the square of the speed, on an even keel. Half of that is waves."""
        self.whole.append(hull)
        half = 4e3 * np.square(speed)
        wave = half * (1 + 0.4 * hull.trim * (hull.trim + 1))
        return SimpleNamespace(total=half + wave, wave=wave, sinkage=0 * half, trim=0 * half)


@pytest.fixture
def sea(monkeypatch, unfinished):
    sea = Sea()
    monkeypatch.setattr(panels, "panel_series", sea.series)
    monkeypatch.setattr(baseline, "hull_resistance", sea.resistance)
    return sea
