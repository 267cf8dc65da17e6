"""The flow at the wall: pressure, friction, and the lines that the friction draws."""

from dataclasses import dataclass, field

import numpy as np
from scipy.ndimage import map_coordinates

from shiplib._result import Floats


@dataclass(frozen=True, eq=False)
class Skin:
    """The port side's faces, indexed [station from the stern, round the girth from the keel].

    Attributes
    ----------
    points : ndarray
        Each face's x, y and z [m], along a last axis.
    area : ndarray
        Its wetted area [m²]: zero where the grid lies on the centre plane, or in air.
    pressure : ndarray
        The pressure coefficient, without the hydrostatic part.
    friction : ndarray
        The water's pull on the wall over ½ρV², as a vector along a last axis.
    """

    points: Floats = field(repr=False)
    area: Floats = field(repr=False)
    pressure: Floats = field(repr=False)
    friction: Floats = field(repr=False)

    @property
    def reversed_area(self) -> Floats:
        """`area` where the water at the wall runs forward, as it does once it has separated."""
        return self.area * (self.friction[..., 0] > 0)

    def streamlines(self, count: int = 12) -> list[Floats]:
        """Limiting streamlines, each as rows of x, y and z [m], from `count` points at 5 stations.

        They are the lines that wet paint would draw. Where they run together, water leaves the
        hull.
        """
        along, round_ = np.gradient(self.points, axis=(0, 1))
        rates = np.linalg.pinv(np.stack([along, round_], axis=-1)) @ self.friction[..., None]
        wet, last = (self.area > 0).astype(float), np.array(self.area.shape)[:, None] - 1

        def sample(values: Floats, at: Floats) -> Floats:
            return map_coordinates(values, at, order=1, mode="nearest")

        def heading(at: Floats) -> Floats:
            rate = np.array([sample(rates[..., axis, 0], at) for axis in (0, 1)])
            return rate / np.maximum(np.hypot(*rate), 1e-300)

        x = self.points[:, 0, 0]
        ends = x[wet.any(axis=1)][[0, -1]]
        firsts = ends[0] + np.ptp(ends) * np.array([0.99, 0.93, 0.55, 0.2, 0.08])
        stations = np.interp(firsts, x, np.arange(x.size))
        seeds = np.meshgrid(stations, (np.arange(count) + 0.5) / count * last[1, 0])
        path = [np.reshape(seeds, (2, -1))]
        for _ in range(4 * x.size):
            at = path[-1]
            path.append(np.clip(at + 0.4 * heading(at + 0.2 * heading(at)), 0, last))
        lines = []
        for line in np.transpose(path, (2, 1, 0)):
            on_hull = line[:, np.cumprod(sample(wet, line) > 0.5).astype(bool)]
            if on_hull.shape[1] > 1:
                lines.append(np.transpose([sample(self.points[..., k], on_hull) for k in range(3)]))
        return lines
