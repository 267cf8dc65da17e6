"""How long to iterate, and when to believe the drag."""

import numpy as np

from shiplib._result import Floats
from shiplib.empirical import ittc57
from shiplib.viscous.rans.problem import Problem, SolverError
from shiplib.water import G

# A ship that starts suddenly leaves a wave that swings its drag with a period of 8πV/g.
_STEPS_PER_SWING = 190


def time_step(problem: Problem) -> float:
    """The longest step that a cell may take [s], with a free surface."""
    return 8 * np.pi * problem.speed / G / _STEPS_PER_SWING


def window(problem: Problem) -> int:
    """The number of iterations whose mean is the answer."""
    return _STEPS_PER_SWING if problem.free_surface else 15


def stops(problem: Problem, cold: bool) -> list[int]:
    """The iterations at which to look at the drag. A `cold` start has no coarser solution."""
    if not problem.free_surface:
        usual = [120, 180, 300] if cold else [70, 120, 200]
        return [2 * stop for stop in usual] if problem.gentle else usual
    passage = problem.hull.length / problem.speed / time_step(problem)
    first = max(5, round(6 * passage / _STEPS_PER_SWING)) if cold else 3
    return [_STEPS_PER_SWING * swings for swings in (first, first + 2)]


def drift(problem: Problem, drag: Floats) -> float:
    """How far the mean of the last window is from that of the one before.

    It is a share of the drag, or of a flat plate's if that is more: a slip wall has next to none.
    """
    total, span = drag.sum(axis=1), window(problem)
    last, before = total[-span:].mean(), total[-2 * span : -span].mean()
    return float(abs(last - before) / max(abs(last), _plate(problem)))


def tolerance(problem: Problem) -> float:
    """The `drift` of a converged run."""
    return 0.03 if problem.free_surface else 0.002


def is_settled(problem: Problem, drag: Floats) -> bool:
    return drift(problem, drag) <= tolerance(problem)


def check_sound(problem: Problem, drag: Floats) -> None:
    """Raise if the run came to its end, but with a drag that means nothing."""
    last, hull = drag[-window(problem) :].sum(axis=1), problem.hull
    # Not even a flat face across the stream has this much.
    ceiling = problem.speed**2 * hull.wetted_area
    if not (np.abs(last).max() < ceiling and drift(problem, drag) < 0.25):
        raise SolverError(f"the run diverged: its drag had not settled in {len(drag)} iterations")
    if drag[-window(problem) :, 0].mean() < -(0.2 if problem.slip else 0.03) * _plate(problem):
        raise SolverError(
            "the run diverged: it ended with the water's pressure pushing the ship ahead"
        )


def _plate(problem: Problem) -> float:
    return float(ittc57(problem.reynolds) * problem.speed**2 / 2 * problem.hull.wetted_area)
