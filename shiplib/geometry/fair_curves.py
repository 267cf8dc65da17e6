"""Fair curves through offsets, which keep straight runs and knuckles and never overshoot."""

import math
from collections.abc import Callable
from itertools import pairwise
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy.interpolate import CubicHermiteSpline, CubicSpline

from shiplib._result import Floats

Mask = NDArray[np.bool_]

# Three offsets within this share of the half-beam of a line are on it: tables are rounded.
STRAIGHT = 2e-4
# A knuckle bends this many times more sharply than the offsets on either side of it.
_KNUCKLE = 8.0


def faired_lines(
    grid: Floats, lines: Floats, at: Floats, tolerance: float, from_bottom: bool
) -> Floats:
    """Each row of `lines`, given at `grid`, at the points `at`. Sections start `from_bottom`."""
    faired = np.array([np.interp(at, grid, y) for y in lines])
    if at.size == grid.size or not is_curved(grid, lines, tolerance):
        return faired
    own = np.isin(at, grid)
    for k, (y, result) in enumerate(zip(lines, faired, strict=True)):
        result[~own] = 0
        for first, stop in _runs(y > 0):
            before = [ending(grid, lines, k, first, not from_bottom)] if first else []
            mirrored = grid[::-1], lines[:, ::-1], k, grid.size - stop, not from_bottom
            after = [ending(*mirrored)] if stop < grid.size else []
            t = np.r_[before, grid[first:stop], after]
            values = np.pad(y[first:stop], (len(before), len(after)))
            inside = ~own & (at > t[0]) & (at < t[-1])
            result[inside] = _fair_curve(t, values, at[inside], tolerance, from_bottom)
    return faired


def is_curved(grid: Floats, lines: Floats, tolerance: float) -> bool:
    """Whether any line bends through four offsets. If none does, the corners are chines."""
    straight = _straight(grid, lines, tolerance)
    return not (straight[:, :-2] | straight[:, 1:-1] | straight[:, 2:]).all()


def _runs(mask: Mask) -> NDArray[np.intp]:
    """The first place of each run of True, and the place after its last."""
    return np.flatnonzero(np.diff(mask, prepend=0, append=0)).reshape(-1, 2)


def _straight(t: Floats, y: Floats, tolerance: float) -> Mask:
    """The intervals that are flat, or in line with the next or the last."""
    share = (t[1:-1] - t[:-2]) / (t[2:] - t[:-2])
    in_line = abs(y[..., :-2] * (1 - share) + y[..., 2:] * share - y[..., 1:-1]) <= tolerance
    straight = np.diff(y) == 0
    straight[..., :-1] |= in_line
    straight[..., 1:] |= in_line
    return straight


def ending(grid: Floats, lines: Floats, line: int, first: int, waterlines: bool) -> float:
    """Where a line leaves the centreline, between its `first` offset and the zero before that."""
    s = (grid[first : first + 4] - grid[first]) / (grid[first - 1] - grid[first])
    share = _run_out(s, lines[line, first : first + 4])
    if waterlines:
        section = lines[:, first]
        ends_here = _runs((section > 0) & (lines[:, first - 1] == 0))
        low, high = next(run for run in ends_here if run[1] > line)
        widest = low + int(np.argmax(section[low:high]))
        # A bulb shows no sign of ending. It closes as an egg, whose tip is at the next station.
        if _run_out(s, lines[widest, first : first + 4]) > 1.5:
            share = min(share, section[line] / section[widest])
    return float(grid[first] + np.clip(share, 1e-3, 1) * (grid[first - 1] - grid[first]))


def _run_out(s: Floats, y: Floats) -> float:
    """The `s` above 0 at which a line through these offsets would reach zero, if it ever would.

    A sharp ending continues as a parabola in y, and a round one in y². The fourth offset decides.
    """
    count = int(np.argmin(np.r_[y, 0] > 0))
    at, y = s[:count].tolist(), y[:count]
    fits = [_parabola(at[:3], (y[:3] ** power).tolist()) for power in (1, 2)]
    sharp, round_ = (max((a * at[-1] + b) * at[-1] + c, 0) for a, b, c in fits)
    if count > 3 and abs(round_**0.5 - y[-1]) < abs(sharp - y[-1]):
        fits.reverse()
    fits.append(_parabola(at[:2], y[:2].tolist()))
    return next((root for fit in fits for root in _roots(*fit) if 0 < root < 1.5), np.inf)


def _parabola(s: list[float], y: list[float]) -> tuple[float, float, float]:
    """The coefficients through up to three points, the first at zero. NumPy's take far longer."""
    chords = [(value - y[0]) / at for at, value in zip(s[1:], y[1:], strict=True)]
    bend = (chords[1] - chords[0]) / (s[2] - s[1]) if len(chords) > 1 else 0.0
    return bend, chords[0] - bend * s[1] if chords else 0.0, y[0]


def _roots(a: float, b: float, c: float) -> list[float]:
    """The real roots, the smaller in size first."""
    if (square := b * b - 4 * a * c) < 0:
        return []
    half = -(b + math.copysign(math.sqrt(square), b)) / 2
    return [top / bottom for top, bottom in ((c, half), (half, a)) if bottom]


def _fair_curve(t: Floats, y: Floats, at: Floats, tolerance: float, from_bottom: bool) -> Floats:
    """Straight where the offsets are, and between such runs and knuckles, a spline."""
    result, straight = np.interp(at, t, y), _straight(t, y, tolerance)
    chords = np.diff(y) / np.diff(t)
    bend = np.pad(abs(np.diff(chords)) / (t[2:] - t[:-2]), 2, constant_values=np.inf)
    breaks = bend[1:-1] > _KNUCKLE * np.maximum(bend[:-2], bend[2:])
    breaks |= np.r_[True, straight] | np.r_[straight, True]
    for a, b in pairwise(np.flatnonzero(breaks)):
        if straight[a]:
            continue
        # The slopes of the straight runs that this stretch may have to meet.
        meets = [chords[k] if 0 <= k < chords.size and straight[k] else None for k in (a - 1, b)]
        ends = (a == 0 and (from_bottom or y[0] == 0), b == t.size - 1 and y[-1] == 0)
        inside = (at > t[a]) & (at < t[b])
        result[inside] = _stretch(t[a : b + 1], y[a : b + 1], ends, meets)(at[inside])
    return result


def _stretch(
    t: Floats, y: Floats, ends: tuple[bool, bool], meets: list[float | None]
) -> Callable[[Floats], Floats]:
    """A spline that stays between each offset and the next.

    A round ending, or a bilge, goes as the square root of the distance from it, and a sharp one as
    that root's square. So at such `ends` the spline is drawn against the root, which suits both.
    """

    def warped(at: Floats) -> Floats:
        s = (at - t[0]) / (t[-1] - t[0])
        return np.sqrt(s) * ends[0] - np.sqrt(1 - s) * ends[1] if any(ends) else s

    u = warped(t)
    chords, free = np.diff(y) / np.diff(u), CubicSpline(u, y)(u, 1)
    conditions: list[Any] = ["not-a-knot"] * 2
    for end, slope in zip((0, -1), meets, strict=True):
        if slope is not None:
            step = 1e-7 * (t[-1] - t[0]) * (1 if end == 0 else -1)
            wanted = slope * step / (warped(t[end] + step) - u[end])
            # A curve that is already turning towards the straight run meets it without a knuckle.
            turn = chords[end] - wanted
            if t.size == 2 or (free[end] - wanted) * turn < 0.7 * turn**2:
                conditions[end] = (1, wanted)
    slopes = CubicSpline(u, y, bc_type=conditions)(u, 1)
    # Hyman's filter: a cubic whose end slopes are within three times its chord cannot turn back.
    before, after = np.r_[chords[0], chords], np.r_[chords, chords[-1]]
    steepest = 3 * np.minimum(abs(before), abs(after)) * (before * after > 0)
    slopes = np.sign(after) * np.clip(np.sign(after) * slopes, 0, steepest)
    spline = CubicHermiteSpline(u, y, slopes)
    return lambda at: np.clip(spline(warped(at)), y.min(), y.max())
