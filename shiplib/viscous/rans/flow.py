"""The result of `viscous_flow`, measured on the solver's fields."""

from collections.abc import Sequence
from dataclasses import dataclass, field, fields, replace
from typing import Any, NamedTuple

import numpy as np

from shiplib._result import Floats, Result, Values, frozen, quantity
from shiplib.empirical import ittc57
from shiplib.viscous.rans.faces import Faces
from shiplib.viscous.rans.grid import Grid, midway
from shiplib.viscous.rans.problem import Problem, Solution
from shiplib.viscous.rans.schedule import drift, is_settled
from shiplib.viscous.rans.sea import find_sea
from shiplib.viscous.rans.skin import Skin
from shiplib.viscous.rans.wake import Disc, cut_at, wake_fraction
from shiplib.waves.panels.convergence import mesh_error

# Where cuts are kept, in lengths forward of the aft perpendicular.
_CUTS = (0.9, 0.7, 0.5, 0.3, 0.2, 0.15, 0.1, 0.075, 0.05)


@dataclass(frozen=True, eq=False, kw_only=True)
class MeshRun(Result):
    """What one mesh gave. `history` is C_T at each iteration, and `residuals` the pressure's."""

    cells: int = quantity("-", "Cells")
    iterations: int = quantity("-", "Iterations")
    total_coefficient: float = quantity("-", "Total coefficient")
    friction_coefficient: float = quantity("-", "Friction coefficient")
    pressure_coefficient: float = quantity("-", "Pressure coefficient")
    wake_fraction: float | None = quantity("-", "Nominal wake fraction")
    drift: float = quantity("-", "Drift of the drag at the end")
    history: Floats = field(repr=False)
    residuals: Floats = field(repr=False)


@dataclass(frozen=True, eq=False, kw_only=True)
class ViscousFlow(Result):
    """The flow on the finest mesh, from `viscous_flow`.

    Coefficients are on the wetted area at rest. With several speeds each quantity is an array, and
    each attribute below a tuple. A free surface's mesh spends its cells on the waves and is too
    coarse at the stern for a wake, so it gives none, and no form factor.

    Attributes
    ----------
    meshes : tuple of MeshRun
        Coarsest first.
    skin : Skin
        Pressure, friction and limiting streamlines on the hull.
    cuts : tuple of Cut
        The axial speed in planes from bow to stern. The last is the propeller's.
    sea : Sea or None
        The wave profile and the wave field.
    propeller : Disc
        The one given, or the one assumed.
    """

    # A record is checked by its forces and fields. The rest follows from them, or is noise.
    speed: Values = quantity("m/s", "Speed")
    reynolds: Values = quantity("-", "Reynolds number")
    total: Values = quantity("N", "Total resistance")
    friction: Values = quantity("N", "Friction")
    pressure: Values = quantity("N", "Pressure resistance, with any waves'")
    plate: Values = quantity("N", "Friction by the ITTC-57 line")
    total_coefficient: Values = quantity("-", "Total coefficient", compare=False)
    form_factor: Values = quantity("-", "Form factor, 1 + k, over the ITTC-57 line", compare=False)
    grid_error: Values = quantity("-", "Grid error, as a share of the total", compare=False)
    wake_fraction: Values = quantity("-", "Nominal wake fraction", compare=False)
    wake_error: Values = quantity("-", "Its grid error", compare=False)
    propeller_source: str | None = quantity("", "Propeller's disc")
    reversed_fore: Values = quantity("m²", "Reversed flow on the forebody", compare=False)
    reversed_aft: Values = quantity("m²", "Reversed flow on the afterbody", compare=False)
    y_plus: Values = quantity("-", "Mean y+ of the first cells", compare=False)
    cells: Values = quantity("-", "Cells", compare=False)
    iterations: Values = quantity("-", "Iterations", compare=False)
    drift: Values = quantity("-", "Drift of the drag at the end", compare=False)
    converged: Values = quantity("", "Converged", compare=False)
    meshes: Any = field(repr=False, compare=False)
    # Faces at the surface go wet or dry with the number of cores, so a record checks the profile.
    skin: Any = field(repr=False, compare=False)
    cuts: Any = field(repr=False)
    sea: Any = field(repr=False)
    propeller: Any = field(repr=False)

    def _for_record(self, with_fields: bool) -> "ViscousFlow":
        return (
            self
            if with_fields or np.ndim(self.speed)
            else replace(self, skin=None, cuts=self.cuts[-1:])
        )


class Solved(NamedTuple):
    refinement: float
    grid: Grid
    faces: Faces
    solution: Solution


def measure(
    problem: Problem, sequence: Sequence[Solved], density: float, disc: Disc, assumed: bool
) -> ViscousFlow:
    hull, (_, grid, faces, solution) = problem.hull, sequence[-1]
    meshes = tuple(_mesh_run(problem, solved, disc) for solved in sequence)
    waves = problem.free_surface

    def error(name: str) -> float:
        values = np.array([getattr(run, name) for run in meshes])
        return float(mesh_error([solved.refinement for solved in sequence], values))

    finest, plate = meshes[-1], float(ittc57(problem.reynolds))
    unit = density / 2 * problem.speed**2 * hull.wetted_area
    skin, axial = _skin(problem, sequence[-1], density), _axial(problem, sequence[-1])
    stations = [*(hull.aft_perpendicular + share * hull.length for share in _CUTS), disc.x]
    forward, wet = skin.points[..., 0] > hull.midships, _wetted_faces(faces, solution)
    water = solution.fields.get("alpha.water")
    return ViscousFlow(
        speed=problem.speed,
        reynolds=problem.reynolds,
        total=unit * finest.total_coefficient,
        friction=unit * finest.friction_coefficient,
        pressure=unit * finest.pressure_coefficient,
        plate=unit * plate,
        total_coefficient=finest.total_coefficient,
        form_factor=None if waves else finest.total_coefficient / plate,
        grid_error=float(
            np.hypot(error("total_coefficient") / finest.total_coefficient, finest.drift)
        ),
        wake_fraction=finest.wake_fraction,
        wake_error=None if waves else error("wake_fraction"),
        propeller_source=None if waves else "assumed" if assumed else "given",
        reversed_fore=None if problem.slip else float(2 * skin.reversed_area[forward].sum()),
        reversed_aft=None if problem.slip else float(2 * skin.reversed_area[~forward].sum()),
        y_plus=float(np.average(solution.y_plus, weights=wet)),
        cells=finest.cells,
        iterations=finest.iterations,
        drift=finest.drift,
        converged=is_settled(problem, solution.drag),
        meshes=meshes,
        skin=skin,
        cuts=() if waves else tuple(cut_at(grid, axial, x) for x in stations),
        sea=None if water is None else find_sea(hull, grid, grid.spread(water)),
        propeller=disc,
    )


def stacked(flows: Sequence[ViscousFlow], shape: tuple[int, ...]) -> ViscousFlow:
    columns: dict[str, Any] = {}
    for item in fields(ViscousFlow):
        values = [getattr(flow, item.name) for flow in flows]
        if "unit" not in item.metadata:
            columns[item.name] = tuple(values)
        elif isinstance(values[0], str | None):
            columns[item.name] = values[0]
        else:
            columns[item.name] = np.reshape(values, shape)
            columns[item.name].flags.writeable = False
    return ViscousFlow(**columns)


def _axial(problem: Problem, solved: Solved) -> Floats:
    return solved.grid.spread(solved.solution.fields["U"][:, 0] / -problem.speed)


def _mesh_run(problem: Problem, solved: Solved, disc: Disc) -> MeshRun:
    solution = solved.solution
    coefficients = solution.drag / (problem.speed**2 / 2 * problem.hull.wetted_area)
    pressure, friction = coefficients[-solution.window :].mean(axis=0).tolist()
    cut = cut_at(solved.grid, _axial(problem, solved), disc.x)
    return MeshRun(
        cells=int(solved.grid.live.sum()),
        iterations=len(coefficients),
        total_coefficient=pressure + friction,
        friction_coefficient=friction,
        pressure_coefficient=pressure,
        wake_fraction=None if problem.free_surface else wake_fraction(problem.hull, disc, cut),
        drift=drift(problem, solution.drag),
        history=frozen(coefficients.sum(axis=1).round(8)),
        residuals=frozen([float(f"{residual:.3g}") for residual in solution.residuals]),
    )


def _wetted_faces(faces: Faces, solution: Solution) -> Floats:
    areas = np.linalg.norm(faces.areas("hull"), axis=1)
    if (water := solution.fields.get("alpha.water")) is None:
        return areas
    return areas * (water[faces.owner[faces.patches["hull"]]] > 0.5)


def _skin(problem: Problem, solved: Solved, density: float) -> Skin:
    """Without the transom, behind which the flow is bound to run backwards."""
    _, grid, faces, solution = solved
    head, found = problem.speed**2 / 2, solution.fields
    pressure = found["p_rgh"] / density if problem.free_surface else found["p"]
    station, girth, layer = np.argwhere(grid.live)[faces.owner[faces.patches["hull"]]].T
    shell = layer == grid.wall
    area, friction = np.zeros(grid.live.shape[:2]), np.zeros((*grid.live.shape[:2], 3))
    area[station[shell], girth[shell]] = _wetted_faces(faces, solution)[shell]
    friction[station[shell], girth[shell]] = solution.shear[shell] / head
    used = np.flatnonzero(area.any(axis=1))
    parts = (
        midway(grid.points[:, :, grid.wall], 2),
        area,
        grid.spread(pressure)[..., grid.wall] / head,
    )
    return Skin(*(frozen(part[used[0] : used[-1] + 1]) for part in (*parts, friction)))
