"""The fields that a run starts from: still water, or a coarser grid's solution."""

from collections.abc import Mapping

import numpy as np
from scipy.interpolate import make_interp_spline

from shiplib._result import Floats
from shiplib.viscous.rans.grid import Grid, midway
from shiplib.viscous.rans.problem import Problem


def still_water(problem: Problem, grid: Grid) -> Floats:
    """The share of each cell that lies under the waterline."""
    heights = midway(grid.points[..., 2].swapaxes(1, 2), 2).swapaxes(1, 2)
    rise = np.maximum(np.diff(heights, axis=1), 1e-12)
    return np.clip((problem.hull.draught - heights[:, :-1]) / rise, 0, 1).round(6)


def carried_over(
    problem: Problem, fields: Mapping[str, Floats], coarse: Grid, fine: Grid
) -> dict[str, Floats]:
    """Fields interpolated along the grid lines, which run alike in both grids."""
    if bool(coarse.wall) != bool(fine.wall):
        return {}
    axes = list(zip(_coordinates(coarse), _coordinates(fine), strict=True))
    carried = {}
    for name, values in fields.items():
        whole = coarse.spread(values)
        for axis, (old, new) in enumerate(axes):
            whole = make_interp_spline(old, whole, 1, axis=axis)(np.clip(new, old[0], old[-1]))
        carried[name] = whole
    if problem.free_surface:
        # Interpolation smears the surface.
        carried["alpha.water"] = np.clip(0.5 + 2 * (carried["alpha.water"] - 0.5), 0, 1)
    return {name: whole[fine.live] for name, whole in carried.items()}


def _coordinates(grid: Grid) -> list[Floats]:
    """Of the cells, each way: x; height on the inlet's first layer; and distance from the wall."""
    inlet = grid.points[-1, :, grid.wall :]
    outwards = np.append(np.linspace(-1, 0, grid.wall + 1)[:-1] * inlet[-1, 1, 1], inlet[-1, :, 1])
    return [midway(line, 1) for line in (grid.points[:, 0, 0, 0], inlet[:, 0, 2], outwards)]
