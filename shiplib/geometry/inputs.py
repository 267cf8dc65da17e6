"""Checks on the numbers that describe a hull or a bulb."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from shiplib._checks import finite, non_negative
from shiplib._result import Floats, frozen


def number(check: Callable[..., Floats], name: str, value: Any, *details: Any) -> float:
    """One number that passes `check`."""
    checked = check(name, value, *details)
    if checked.ndim:
        raise ValueError(f"{name} has {checked.size} values, but must be a single number")
    return float(checked)


def checked_offsets(
    x: ArrayLike, z: ArrayLike, half_breadth: ArrayLike
) -> tuple[Floats, Floats, Floats]:
    """Read-only copies of a sound table of offsets."""
    x, z = _axis("x", x, "stern to bow"), _axis("z", z, "keel to deck")
    table = finite("half_breadth", half_breadth, "m (0 outside the hull)")
    if table.shape != (x.size, z.size):
        cure = "; transpose it" if table.shape == (z.size, x.size) else ""
        raise ValueError(
            f"half_breadth has shape {table.shape}, but must be (stations, waterlines)"
            f" = {(x.size, z.size)}{cure}"
        )
    # Formulae leave round-off of either sign where they mean zero, and zero means open water.
    table = np.where(abs(table) < 1e-12 * table.max(), 0.0, table)
    if not non_negative("half_breadth", table, "m").any():
        raise ValueError("half_breadth is 0 m everywhere, so there is no hull")
    return frozen(x), frozen(z), frozen(table)


def _axis(name: str, values: ArrayLike, direction: str) -> Floats:
    axis = finite(name, values, "m")
    if axis.ndim != 1 or axis.size < 2:
        raise ValueError(f"{name} has shape {axis.shape}, but must list at least 2 positions in m")
    if np.any(np.diff(axis) <= 0):
        fault = int(np.argmax(np.diff(axis) <= 0))
        raise ValueError(
            f"{name} goes from {axis[fault]:g} m to {axis[fault + 1]:g} m, but must increase from"
            f" {direction}; sort it with half_breadth, and remove repeats"
        )
    return axis
