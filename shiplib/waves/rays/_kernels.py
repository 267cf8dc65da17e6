"""Compiled inner loops: the velocity field, a streamline and the rays. Speeds are over V."""

import math
from typing import NamedTuple

import numpy as np
from numba import njit

from shiplib._result import Floats

MAX_STEPS = 4000
# Each ray has a twin that starts this many radians away. Where the two swap sides, rays cross.
TWIN_OFFSET = 1e-6
X, Y, ANGLE, LOG_WAVENUMBER, REFLECTIONS, WIDTH = range(6)

State = tuple[float, float, float, float]


class Terms(NamedTuple):
    """A `BowFlow` as plain numbers."""

    slope: float
    sheet: float
    draught: float
    radius_cubed: float
    depth: float
    position: float


@njit(cache=True)
def field(flow: Terms, x: float, y: float) -> tuple[float, float, float, float, float]:
    """u, v, ∂u/∂x, ∂u/∂y and ∂v/∂y. The flow is irrotational, so ∂v/∂x = ∂u/∂y."""
    ahead = x - flow.position
    r2 = ahead * ahead + y * y + flow.depth**2
    doublet = flow.radius_cubed / (r2 * r2 * math.sqrt(r2))
    u = -1 + doublet * (3 * ahead * ahead - r2)
    v = 3 * doublet * ahead * y
    ux = 3 * doublet * ahead * (3 - 5 * ahead * ahead / r2)
    uy = 3 * doublet * y * (1 - 5 * ahead * ahead / r2)
    vy = 3 * doublet * ahead * (1 - 5 * y * y / r2)
    if flow.sheet > 0:
        draught = flow.draught
        for ahead, strength in ((x, flow.slope / math.pi), (x + flow.sheet, -flow.slope / math.pi)):
            # The sheet's edges are singular lines; the floor keeps a point on one finite.
            flat2 = max(ahead * ahead + y * y, 1e-24 * draught * draught)
            corner = math.sqrt(flat2 + draught * draught)
            u += strength * math.log((draught + corner) / math.sqrt(flat2))
            v -= strength * math.atan2(ahead * draught, abs(y) * corner) * math.copysign(1, y)
            decay = strength * draught / (flat2 * corner)
            ux -= decay * ahead
            uy -= decay * y
            vy += decay * ahead * (corner * corner + y * y) / (y * y + draught * draught)
    return u, v, ux, uy, vy


@njit(cache=True)
def velocities(flow: Terms, x: Floats, y: Floats) -> tuple[Floats, Floats]:
    u, v = np.empty(x.size), np.empty(x.size)
    for i in range(x.size):
        u[i], v[i], _, _, _ = field(flow, x[i], y[i])
    return u, v


@njit(cache=True)
def _rates(flow: Terms, state: State, is_ray: bool) -> State:
    """Hamilton's equations for x, y, θ and ln k; or, for a streamline, just the velocity."""
    u, v, ux, uy, vy = field(flow, state[0], state[1])
    if not is_ray:
        return u, v, 0.0, 0.0
    cos, sin = math.cos(state[2]), math.sin(state[2])
    group_speed = -(u * cos + v * sin) / 2
    turning = (ux - vy) * sin * cos - uy * (cos * cos - sin * sin)
    stretching = ux * cos * cos + 2 * uy * sin * cos + vy * sin * sin
    return u + group_speed * cos, v + group_speed * sin, turning, -stretching


@njit(cache=True)
def _moved(state: State, rate: State, time: float) -> State:
    return (
        state[0] + time * rate[0],
        state[1] + time * rate[1],
        state[2] + time * rate[2],
        state[3] + time * rate[3],
    )


@njit(cache=True)
def _runge_kutta(flow: Terms, state: State, time: float, is_ray: bool) -> State:
    rate, result = (0.0, 0.0, 0.0, 0.0), state
    for lead, weight in ((0.0, 1 / 6), (0.5, 1 / 3), (0.5, 1 / 3), (1.0, 1 / 6)):
        rate = _rates(flow, _moved(state, rate, lead * time), is_ray)
        result = _moved(result, rate, weight * time)
    return result


@njit(cache=True)
def _time_step(flow: Terms, x: float, y: float, fraction: float) -> float:
    """A fraction of the time in which the flow changes: short near stem, shoulder and bulb."""
    u, v, ux, uy, vy = field(flow, x, y)
    distance = math.sqrt((x - flow.position) ** 2 + y * y + flow.depth**2) / 2
    if flow.sheet > 0:
        distance = min(distance, math.hypot(x, y), math.hypot(x + flow.sheet, y))
    return fraction / (math.hypot(u, v) / distance + abs(ux) + abs(uy) + abs(vy))


@njit(cache=True)
def streamline(flow: Terms, x: float, y: float, end: float, fraction: float) -> Floats:
    """Rows x and y of the streamline from a point, aft to x = end."""
    path = np.empty((2, 5 * MAX_STEPS))
    state = (x, y, 0.0, 0.0)
    for count in range(path.shape[1]):
        path[0, count], path[1, count] = state[0], state[1]
        if state[0] <= end:
            break
        state = _runge_kutta(flow, state, _time_step(flow, state[0], state[1], fraction), False)
    return path[:, : count + 1].copy()


@njit(cache=True)
def _clearance(state: State, hull: Floats) -> float:
    """How far outboard of the waterline a point lies; `hull` holds x (rising) and y."""
    after = min(max(int(np.searchsorted(hull[0], state[0])), 1), hull.shape[1] - 1)
    share = (state[0] - hull[0, after - 1]) / (hull[0, after] - hull[0, after - 1])
    share = min(max(share, 0.0), 1.0)
    return state[1] - (1 - share) * hull[1, after - 1] - share * hull[1, after]


@njit(cache=True)
def _heading(flow: Terms, x: float, y: float) -> float:
    """The direction of a wave that runs straight into the local stream."""
    u, v, _, _, _ = field(flow, x, y)
    return math.atan2(-v, -u)


@njit(cache=True)
def _mirrored(flow: Terms, state: State) -> State:
    """The wall is a streamline, so a wave keeps its length and mirrors about the stream."""
    return state[0], state[1], 2 * _heading(flow, state[0], state[1]) - state[2], state[3]


@njit(cache=True)
def _reflect(flow: Terms, ray: State, twin: State) -> tuple[State, State]:
    """Reflect a ray that is on the wall, and its twin where that would meet the wall."""
    wall, rate = _heading(flow, ray[0], ray[1]), _rates(flow, twin, True)
    gap = (twin[1] - ray[1]) * math.cos(wall) - (twin[0] - ray[0]) * math.sin(wall)
    delay = gap / (rate[0] * math.sin(wall) - rate[1] * math.cos(wall))
    twin = _mirrored(flow, _moved(twin, rate, delay))
    return _mirrored(flow, ray), _moved(twin, _rates(flow, twin, True), -delay)


@njit(cache=True)
def _launch(flow: Terms, x: float, y: float, angle: float) -> State:
    u, v, _, _, _ = field(flow, x, y)
    return x, y, _heading(flow, x, y) + angle, -2 * math.log(math.hypot(u, v) * math.cos(angle))


@njit(cache=True)
def ray(
    flow: Terms, hull: Floats, x: float, y: float, angle: float, end: float, fraction: float
) -> Floats:
    """One ray from (x, y), launched at `angle` to the stream, aft to x = end; a row a step."""
    path = np.empty((MAX_STEPS, 6))
    state, twin = _launch(flow, x, y, angle), _launch(flow, x, y, angle + TWIN_OFFSET)
    reflections = 0
    for count in range(MAX_STEPS):
        rate = _rates(flow, state, True)
        across = (twin[0] - state[0]) * rate[1] - (twin[1] - state[1]) * rate[0]
        path[count, X], path[count, Y], path[count, ANGLE], path[count, LOG_WAVENUMBER] = state
        path[count, REFLECTIONS] = reflections
        # A mirror swaps left and right without any crossing.
        path[count, WIDTH] = across / math.hypot(rate[0], rate[1]) * (-1) ** reflections
        # Behind a bulb that is an island the flow turns forward, into a stagnation point.
        trapped = rate[0] > 0 and state[0] < flow.position
        if trapped or state[0] <= end * (1 - 1e-9):
            break
        time = _time_step(flow, state[0], state[1], fraction)
        if state[0] + time * rate[0] < end:
            time = (end - state[0]) / rate[0]
        after = _runge_kutta(flow, state, time, True)
        inbound = math.sin(after[2] - _heading(flow, after[0], after[1])) < -1e-5
        hits = inbound and _clearance(after, hull) < 0
        if hits:
            early, late = 0.0, time
            for _ in range(16):
                time = (early + late) / 2
                after = _runge_kutta(flow, state, time, True)
                early, late = (early, time) if _clearance(after, hull) < 0 else (time, late)
        state, twin = after, _runge_kutta(flow, twin, time, True)
        if hits and math.sin(state[2] - _heading(flow, state[0], state[1])) < -1e-5:
            state, twin = _reflect(flow, state, twin)
            reflections += 1
    path[: count + 1, WIDTH] /= TWIN_OFFSET
    return path[: count + 1].copy()
