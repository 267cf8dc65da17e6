"""What a yard needs to build a new bow: its surface, its offsets and the area of its plating."""

from dataclasses import dataclass, field
from os import PathLike
from typing import TYPE_CHECKING

import numpy as np
from scipy.ndimage import gaussian_filter

from shiplib._checks import number, positive, require
from shiplib._kinds import names_wrong_kinds
from shiplib._result import Floats, Result, quantity
from shiplib.geometry.curvature import gaussian_curvature
from shiplib.geometry.hull import Hull
from shiplib.geometry.landmarks import cut_frame
from shiplib.geometry.net import surface_net
from shiplib.geometry.shapes import sampled

if TYPE_CHECKING:
    import pandas as pd

# Shell that moves by less than this share of the length is left in place.
_UNMOVED = 2e-5
_MOST_LINES = 2000


@dataclass(frozen=True, kw_only=True, eq=False)
class NewBow(Result):
    """What `new_bow` returns. Areas count both sides of the ship.

    Attributes
    ----------
    old, new : Hull
        The two hulls, on an even keel.
    """

    cut: float = quantity("m", "Cut frame, aft of the forward perpendicular")
    seam: float = quantity("m", "Height up to which the shell changes")
    cropped_area: float = quantity("m²", "Old plating to cut away")
    built_area: float = quantity("m²", "New plating to build")
    double_curved_area: float = quantity("m²", "Of which curved both ways")
    added_volume: float = quantity("m³", "Displaced volume gained")
    old: Hull = field(repr=False)
    new: Hull = field(repr=False)

    @property
    def frame(self) -> float:
        """The `x` of the cut frame [m]."""
        return self.new.forward_perpendicular - self.cut

    def offsets(self, frame_spacing: float, waterline_spacing: float = 0.5) -> "pd.DataFrame":
        """Half-breadths of the new bow [m]: a row for each frame, and a column for each waterline.

        The first row is the cut frame. Zero is open water.

        Parameters
        ----------
        frame_spacing, waterline_spacing : float
            Frames are counted from the cut, and waterlines from the baseline [m].
        """
        import pandas as pd

        x = self.frame + _multiples("frame_spacing", frame_spacing, 0, self.new.x[-1] - self.frame)
        z = _multiples("waterline_spacing", waterline_spacing, *self.new.z[[0, -1]])
        y = sampled(self.new._shape, x[:, None], z)
        table = pd.DataFrame(y, pd.Index(x.round(6), name="x"), z.round(6)).round(4)
        return table[y.any(axis=1)]

    def to_iges(self, path: str | PathLike[str], *, overwrite: bool = False) -> None:
        """Save the new shell ahead of the cut as IGES [m], open at the cut and at the deck."""
        from shiplib.files.hulls.iges import write_iges

        write_iges(self.new, path, start=self.frame, overwrite=overwrite)


@names_wrong_kinds
def new_bow(old: Hull, new: Hull, *, cut: float | None = None) -> NewBow:
    """The part of a ship that a refit renews: the shell ahead of a frame and below a level seam.

    Parameters
    ----------
    old, new : Hull
        The ship as she is, and as `Hull.morphed`, `with_bulb` or `without_bulb` changed her.
    cut : float, optional
        As it was given to that call [m].

    Notes
    -----
    Plating counts as curved both ways where its Gaussian curvature, taken over about 0.5 % of the
    length, exceeds that of a sphere whose radius is the ship's beam. That is this package's
    convention, not a yard's limit. The frames and decks inside the shell are not counted.

    Examples
    --------
    >>> from shiplib.geometry import Bulb, wigley_hull
    >>> plain = wigley_hull()
    >>> bulbous = plain.with_bulb(Bulb(length=4, breadth=2, height=3, area=6), cut=8)
    >>> new_bow(plain, bulbous, cut=8).offsets(frame_spacing=2).index.tolist()
    [92.0, 94.0, 96.0, 98.0, 100.0, 102.0]
    """
    for name, hull in (("old", old), ("new", new)):
        if not isinstance(hull, Hull):
            raise ValueError(f"{name} is {hull!r:.60}, but must be a Hull")
    old, new = (hull.at(old.draught, 0) for hull in (old, new))
    frame, fore = cut_frame(old, cut), old.forward_perpendicular
    x = np.union1d(old.x, np.linspace(frame, max(old.x[-1], new.x[-1]), 100))
    z = np.linspace(old.z[0], old.z[-1], 200)
    before, after = (sampled(hull._shape, x[:, None], z) for hull in (old, new))
    moved = abs(after - before) > _UNMOVED * old.length
    reach = fore - x[moved.any(axis=1)].min(initial=frame)
    rule = (
        f"the two hulls differ as far as {reach:.3g} m aft of the forward perpendicular; give the"
        " cut that made the new one, and leave constant_displacement out"
    )
    require(reach <= fore - frame, "cut", fore - frame, "m", rule)
    seam = float(min(z[moved.any(axis=0)].max(initial=2 * z[0] - z[1]) + z[1] - z[0], z[-1]))
    cropped, _ = _plating(old, frame, seam)
    built, double_curved = _plating(new, frame, seam)
    return NewBow(
        cut=fore - frame,
        seam=seam,
        cropped_area=cropped,
        built_area=built,
        double_curved_area=double_curved,
        added_volume=new.volume - old.volume,
        old=old,
        new=new,
    )


def _plating(hull: Hull, frame: float, seam: float) -> tuple[float, float]:
    """The shell's area ahead of `frame` and below `seam`, and the part that is curved both ways."""
    net = surface_net(hull, frame, detail=0.6)
    normals = np.cross(net[1:, 1:] - net[:-1, :-1], net[:-1, 1:] - net[1:, :-1])
    lower, upper = ((net[1:, side, 2] + net[:-1, side, 2]) / 2 for side in (np.s_[:-1], np.s_[1:]))
    rise = np.maximum(abs(upper - lower), 1e-9)
    areas = np.linalg.norm(normals, axis=-1) * np.clip(
        (seam - np.minimum(lower, upper)) / rise, 0, 1
    )
    flat_of_bottom = 2 * np.trapezoid(net[:, 0, 1], net[:, 0, 0]) * (seam > net[0, 0, 2])
    # A mesh is flat facets, with all its curvature in their corners, so it is smoothed first.
    cell = np.array([np.median(np.linalg.norm(np.diff(net, axis=k), axis=-1)) for k in (0, 1)])
    widths = np.minimum(0.0025 * hull.length / cell, 5)
    padded = np.pad(net, ((20, 20), (20, 20), (0, 0)), "reflect", reflect_type="odd")
    bent, _ = gaussian_curvature(gaussian_filter(padded, (*widths, 0))[20:-20, 20:-20])
    both_ways = abs(bent[1:, 1:] + bent[:-1, :-1]) / 2 > hull.beam**-2
    return float(areas.sum() + flat_of_bottom), float(areas[both_ways].sum())


def _multiples(name: str, spacing: float, low: float, high: float) -> Floats:
    spacing = number(positive, name, spacing, "m")
    rule = (
        f"must be from {(high - low) / _MOST_LINES:.2g} to {high - low:.3g} m; give it in m, not mm"
    )
    require(1 <= (high - low) / spacing <= _MOST_LINES, name, spacing, "m", rule)
    return (
        spacing * np.arange(np.ceil(low / spacing - 1e-3), np.floor(high / spacing + 1e-9) + 1)
        + 0.0
    )
