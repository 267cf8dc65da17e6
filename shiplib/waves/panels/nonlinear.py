"""The waves on their true surface, by solving one linear problem after another.

With V the whole velocity and k = g/V², both conditions hold on the surface z = ζ:

    u ζ_x + v ζ_y - w = 0            k ζ = (1 - |V|²) / 2

Each step linearises them about the last surface and velocity, solves for the sources, and moves
the surface, the waterline and, if it is free, the ship. The outline is Raven's (1996).
"""

from dataclasses import dataclass, replace

import numpy as np
from scipy.ndimage import map_coordinates

from shiplib._result import Floats
from shiplib.waves.panels import damping, forces, stern
from shiplib.waves.panels.differences import UPWIND_BIASED, Differences
from shiplib.waves.panels.hull_mesh import HullMesh, panelled_net
from shiplib.waves.panels.momentum import through_box
from shiplib.waves.panels.solution import Step, Waves
from shiplib.waves.panels.solver import (
    STREAM,
    Condition,
    ConvergenceError,
    Disturbance,
    DoubleBody,
    SeaSolver,
    Solid,
)
from shiplib.waves.panels.surface_mesh import Layout, SurfaceMesh, mesh_wetted_surface
from shiplib.waves.panels.wetted import WALL_PANELS, Attitude, Body, levelled, walled

MOST_STEPS = 40
# The largest residuals that count as none: of the stagnation pressure, and of the ship's speed.
DYNAMIC_TOLERANCE, KINEMATIC_TOLERANCE = 2e-3, 5e-3
# The rest are heights, as shares of the stagnation height V²/2g.
# The crest behind a stern is steep, and a long step throws it past the onset of breaking.
_LONGEST_STEP, _LONGEST_STEP_ASTERN = 0.3, 0.1
_BALANCE_TOLERANCE = 2e-3
# The hull is cut again once the water beside it has moved this far. A smaller gap is spanned by
# the wall, at an error that goes as its square.
_RECUT = 0.01
_LOST = 50.0
# A flat stern's waterline runs far for a small rise of the water, and would overshoot. From the
# first distance abaft amidships to the second, the cut goes from following the water to half.
_FOLLOWING = (0.2, 0.4)


@dataclass(frozen=True, eq=False)
class Problem:
    """One hull at one speed on one mesh. `at_rest` is the whole hull, whose weight is fixed."""

    body: Body
    at_rest: Body
    layout: Layout
    spacing: float
    refinement: float
    wavenumber: float
    free: bool
    attitude: Attitude


@dataclass(frozen=True, eq=False)
class State:
    """An iterate: `values` [cell, 4] holds the surface's height and the velocity on it."""

    surface: SurfaceMesh
    values: Floats
    attitude: Attitude
    history: tuple[tuple[Step, ...], ...] = ()

    def carried_to(self, surface: SurfaceMesh) -> "State":
        """The same waves on another mesh, at the same x and distance from the hull."""
        old, (i, j) = self.surface, surface.cells
        column = np.interp(-surface.x, -old.x, np.arange(len(old.x)))
        row = np.interp(_row_places(surface), _row_places(old), np.arange(old.y.shape[1]))
        values = [
            map_coordinates(old.table(part), [column[i], row[j]], order=2, mode="nearest")
            for part in self.values.T
        ]
        return replace(self, surface=surface, values=np.transpose(values))

    def profile(self) -> tuple[Floats, Floats]:
        """The height of the row beside the hull, from stern to bow."""
        surface = self.surface
        return surface.x[::-1], surface.table(self.values[:, 0])[::-1, 0]


def _row_places(surface: SurfaceMesh) -> Floats:
    return surface.layout.rows[1:] + surface.layout.rows[:-1]


class Wetted:
    """The hull cut at one level and attitude, and the cells of the sea round it."""

    def __init__(self, problem: Problem, level: Floats, attitude: Attitude) -> None:
        body, layout = problem.body, problem.layout
        self.level, self.attitude = level, attitude
        outline, self.awash = body.outline(level, attitude)
        self.net = body.net(outline, layout, problem.spacing, problem.refinement)
        self.solid = Solid(*walled(self.net, outline, layout))
        self.surface = mesh_wetted_surface(self.solid.mesh, layout)
        self.grid = Differences(self.surface, UPWIND_BIASED)

    def on_hull(self, flow: Disturbance) -> tuple[HullMesh, Floats]:
        """The panels under the wall, and the velocity along them."""
        mesh = self.solid.mesh
        velocity = mesh.surface_velocity(STREAM + flow.velocity(flow.hull.wet_side), flow.on_hull)
        under_wall = np.nonzero(mesh.panelled)[1] < mesh.panelled.shape[1] - WALL_PANELS
        return panelled_net(self.net, mesh.outline, double_body=False), velocity[under_wall]


@dataclass(frozen=True, eq=False)
class Converged:
    """A state that meets both conditions, with the sources that make it."""

    state: State
    wetted: Wetted
    flow: Disturbance


def first_guess(problem: Problem) -> State:
    """The double body's flow, under half the swell that its pressure would raise."""
    body, layout = problem.body, problem.layout
    outline, _ = body.outline(0 * body.x, problem.attitude)
    net = body.net(outline, layout, problem.spacing, problem.refinement)
    mesh = panelled_net(net, outline, double_body=True)
    surface = mesh_wetted_surface(mesh, layout)
    velocity = DoubleBody(mesh).velocity(surface.points) * [1, 1, 0]
    height = forces.pressure_of(velocity) / (4 * problem.wavenumber)
    return State(surface, np.column_stack([height, velocity]), problem.attitude)


def iterate(problem: Problem, state: State, solver: SeaSolver, slack: float = 1.0) -> Converged:
    """Step until the residuals are within `slack` times their tolerances, or raise."""
    x, head = problem.body.x, 1 / (2 * problem.wavenumber)
    wetted = Wetted(problem, np.interp(x, *state.profile()), state.attitude)
    state = state.carried_to(wetted.surface)
    abaft = (problem.body.midships - x) * (not problem.body.forebody)
    following = np.interp(abaft, _FOLLOWING, (1, 0.5))
    steps: list[Step] = []
    strengths, relaxation, setbacks = None, 1.0, 0
    while True:
        flow, target, step = _step(problem, wetted, state, solver, strengths)
        steps.append(step)
        strengths, change = flow.on_sea, target - state.values
        move = _imbalance(problem, wetted, *wetted.on_hull(flow)) if problem.free else Attitude()
        level = np.interp(x, *replace(state, values=target).profile())
        tip, nose = wetted.net[[0, -1], 0, 0]
        gap = np.abs(level - wetted.level)[(x >= tip) & (x <= nose)].max()
        # A waterline that hunts to and fro is allowed an ever wider gap.
        recut = gap > slack * _RECUT * 1.5**setbacks * head
        recut |= move.at_ends > slack * _BALANCE_TOLERANCE * head
        met = step.dynamic < slack * DYNAMIC_TOLERANCE
        if met and step.kinematic < slack * KINEMATIC_TOLERANCE and not recut:
            values = np.column_stack([state.values[:, 0], target[:, 1:]])
            history = *state.history, tuple(steps)
            return Converged(State(wetted.surface, values, wetted.attitude, history), wetted, flow)
        if len(steps) == MOST_STEPS or not step.dynamic < _LOST:
            raise ConvergenceError(_diagnosis(problem, wetted, state, change[:, 0], steps))
        if len(steps) > 2 and step.dynamic > 0.9 * max(steps[-2].dynamic, steps[-3].dynamic):
            relaxation, setbacks = max(0.7 * relaxation, 0.4), min(setbacks + 1, 5)
        elif not recut and len(steps) > 1 and step.dynamic < 0.6 * steps[-2].dynamic:
            relaxation = min(relaxation / 0.7, 1.0)
        astern = (wetted.surface.points[:, 0] < problem.body.start) & (not problem.body.forebody)
        longest = head * np.where(astern, _LONGEST_STEP_ASTERN, _LONGEST_STEP)
        share = 1 / max(1 / relaxation, float(np.abs(change[:, 0] / longest).max()))
        state = replace(state, values=state.values + share * change)
        if recut:
            level = wetted.level + following * (np.interp(x, *state.profile()) - wetted.level)
            wetted = Wetted(problem, level, wetted.attitude + move * share)
            state = replace(state, surface=wetted.surface)


def _step(
    problem: Problem, wetted: Wetted, state: State, solver: SeaSolver, guess: Floats | None
) -> tuple[Disturbance, Floats, Step]:
    """Solve the conditions linearised about `state`: the sources, the next state, the residuals."""
    k, grid, surface = problem.wavenumber, wetted.grid, wetted.surface
    height, velocity = state.values[:, 0], state.values[:, 1:]
    across = grid.across(height)
    along = grid.along(height) - grid.skew * across
    downward = np.column_stack([along, across, -np.ones(surface.size)])
    spilling, stiffness = damping.breaking(grid, height, k)
    zigzag = damping.zigzag_filter(grid, velocity)
    damped = spilling(height) + zigzag(height)
    # How the kinematic condition answers to a rise of the surface. That rise is, by the dynamic
    # condition, `rise` - `velocity`·(the sources' velocity)/k.
    response = (grid.advection(velocity) + stiffness + zigzag).merged()
    rise = ((1 + (velocity**2).sum(axis=1)) / 2 - velocity @ STREAM) / k - height
    right = -(downward @ STREAM + damped + response(rise))
    points = surface.points_at(height)
    flow = solver.solve(
        wetted.solid,
        surface.panels_over(surface.corners(height)),
        Condition(points, downward, -velocity / k, response, right),
        in_stream=True,
        guess=guess,
        reduction=2e-3 if guess is None else 0.03,
    )
    added = flow.velocity(points)
    rise -= (velocity * added).sum(axis=1) / k
    velocity = STREAM + added
    dynamic = np.abs(forces.pressure_of(velocity) - 2 * k * height).max()
    kinematic = np.abs((downward * velocity).sum(axis=1) + damped).max()
    target = np.column_stack([height + rise, velocity])
    return flow, target, Step(dynamic, kinematic, replace(state, values=target).profile())


def _imbalance(problem: Problem, wetted: Wetted, mesh: HullMesh, velocity: Floats) -> Attitude:
    hull, attitude, k = problem.at_rest, wetted.attitude, problem.wavenumber
    relief = stern.drying_faces(hull, mesh, attitude, k).relief(mesh, velocity, k)
    pressure = forces.pressure_of(velocity) - relief
    return forces.imbalance(hull, problem.body, wetted.level, attitude, mesh, pressure, k)


def _diagnosis(
    problem: Problem, wetted: Wetted, state: State, change: Floats, steps: list[Step]
) -> str:
    """Where the surface will not settle, and what is likely to be happening there."""
    body = problem.body
    x = state.surface.points[np.argmax(np.nan_to_num(np.abs(change))), 0]
    cause = "the waves beside the hull are too steep, and would break heavily"
    if x > body.bow - 0.15:
        cause = "the bow is so blunt that its wave would break heavily"
        if wetted.awash > 0.001:
            cause = "the bulb is awash, and the sheet of water over it would break"
    elif x < body.start + 0.1 and not body.forebody:
        cause = "the flow would separate at the stern, or its wave break; try forebody=True"
    return (
        f"after {len(steps)} steps the pressure on the surface is still out by"
        f" {100 * steps[-1].dynamic:.2g} % of the stagnation pressure, most at"
        f" {x - body.bow + 1:.2f} of the length from the stern. Most likely {cause}"
    )


def measured(problem: Problem, found: Converged) -> Waves:
    """The forces on a converged flow."""
    k, body, wetted = problem.wavenumber, problem.body, found.wetted
    surface, grid = wetted.surface, wetted.grid
    height, velocity = found.state.values[:, 0], found.state.values[:, 1:]
    mesh, on_hull = wetted.on_hull(found.flow)

    # What the same panels give with the waves flattened is the mesh's error, and is taken off.
    waveless = DoubleBody(levelled(mesh))
    error = forces.drag_strips(waveless.mesh, waveless.hull_velocity)
    strips, sections = forces.hydrostatic_drag(mesh, k)
    strips += forces.drag_strips(mesh, on_hull)
    lost, balanced, lost_thrust = None, None, np.zeros(len(strips))
    if not body.forebody and not mesh.outline.cover:
        transom, panels = (
            stern.drying_faces(problem.at_rest, mesh, wetted.attitude, k),
            mesh.sources,
        )
        lost = transom.lost(mesh)
        relief = transom.relief(mesh, on_hull, k) * panels.normal[:, 0] * panels.area
        lost_thrust = lost * (np.diff(sections) - strips) - mesh.table(relief).sum(axis=1)
        balanced = wetted.attitude + _imbalance(problem, wetted, mesh, on_hull)
    strips += lost_thrust - error
    momentum = through_box(found.flow, surface, surface.corners(height), mesh, k)
    momentum += float(lost_thrust.sum())
    spilt = damping.breaking(grid, height, k)[0](height) * surface.areas
    return Waves(
        hull=mesh,
        surface=surface,
        wavenumber=k,
        unknowns=len(found.flow.hull) + surface.size,
        scheme=UPWIND_BIASED,
        hull_velocity=on_hull,
        outer_velocity=on_hull,
        swell=np.zeros(surface.y.shape),
        ripple=surface.table(height),
        strips=strips,
        attitude=wetted.attitude,
        balanced=balanced,
        momentum=momentum,
        breaking=float(2 * spilt @ (velocity[:, 0] + 1)),
        awash=wetted.awash,
        lost=lost,
        iterations=len(found.state.history[-1]),
        history=found.state.history,
    )
