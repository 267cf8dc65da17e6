"""Series of cases: spread through a box of parameters, and run on every core."""

from collections.abc import Callable, Iterable, Iterator, Mapping
from typing import Any

import numpy as np
import pandas as pd
from joblib import Parallel, delayed
from scipy.stats import qmc

from shiplib._checks import caught_warnings, finite, warn
from shiplib._progress import progress_bar


def space_filling(
    bounds: Mapping[str, tuple[float, float]], count: int, *, seed: int = 0
) -> pd.DataFrame:
    """Cases spread evenly through a box of parameters: a Latin hypercube of low discrepancy.

    Each parameter's range is cut into `count` equal slices, and each slice holds one case.

    Parameters
    ----------
    bounds : mapping
        The lowest and highest value of each parameter. Equal values hold it fixed.
    count : int
        The number of cases.
    seed : int
        The same seed gives the same cases.

    Returns
    -------
    pandas.DataFrame
        A row for each case and a column for each parameter.

    Examples
    --------
    >>> cases = space_filling({"length": (4, 8), "area": (20, 40)}, 4)
    >>> sorted(cases.length.astype(int))
    [4, 5, 6, 7]
    """
    if not isinstance(count, int | np.integer) or not 1 <= count <= 100_000:
        raise ValueError(f"count is {count!r}, but must be a whole number from 1 to 100,000")
    low, high = np.array([checked_range(name, pair) for name, pair in bounds.items()]).T
    # Swapping coordinates to even out the cases pays only in a short series, and is slow in a long.
    polish = "random-cd" if count <= 100 and len(bounds) > 1 else None
    unit = qmc.LatinHypercube(len(bounds), optimization=polish, rng=seed).random(count)
    return pd.DataFrame(low + unit * (high - low), columns=list(bounds))


def checked_range(name: str, pair: Any) -> tuple[float, float]:
    """`pair` as (low, high)."""
    ends = finite(f"the bounds of {name}", pair)
    if ends.shape != (2,) or ends[0] > ends[1]:
        raise ValueError(f"the bounds of {name} are {pair!r}, but must be (lowest, highest)")
    return float(ends[0]), float(ends[1])


def run_series(
    function: Callable[..., Any],
    cases: Iterable[Any],
    *,
    jobs: int = -1,
    seed: int | None = None,
    label: str = "Series",
) -> list[Any]:
    """Call `function` on each case in parallel, with a progress bar, and keep their order.

    The work goes through joblib, so inside ``joblib.parallel_config(backend="dask")`` the same
    call runs on a Dask cluster. Warnings raised in the workers are raised again here, once each.

    Parameters
    ----------
    function : callable
        Takes one case. Bind its other arguments with `functools.partial`.
    cases : iterable or pandas.DataFrame
        A frame gives a dictionary for each row.
    jobs : int
        The number of processes: -1 for one on each core, 1 to stay in this one.
    seed : int, optional
        If given, `function` also gets ``rng``, a NumPy generator that belongs to its case. The
        results then do not depend on `jobs`.
    label : str
        Names the progress bar, which appears after two seconds.

    Examples
    --------
    >>> run_series(abs, [-1, 2, -3], jobs=1)
    [1, 2, 3]
    """
    return list(stream_series(function, cases, jobs=jobs, seed=seed, label=label))


def stream_series(
    function: Callable[..., Any],
    cases: Iterable[Any],
    *,
    jobs: int,
    seed: int | None = None,
    label: str,
) -> Iterator[Any]:
    """`run_series`, giving each result as soon as it and those before it are done."""
    if not isinstance(jobs, int | np.integer) or jobs == 0:
        raise ValueError(
            f"jobs is {jobs!r}, but must be a number of processes, or -1 for all cores"
        )
    listed = cases.to_dict("records") if isinstance(cases, pd.DataFrame) else list(cases)
    seeds = (
        [None] * len(listed) if seed is None else np.random.SeedSequence(seed).spawn(len(listed))
    )
    tasks = (delayed(_run)(function, *pair) for pair in zip(listed, seeds, strict=True))
    finished = Parallel(n_jobs=jobs if len(listed) > 1 else 1, return_as="generator")(tasks)
    doubts: dict[str, type[Warning]] = {}
    watched = progress_bar(finished, desc=label, total=len(listed), delay=2, leave=False)
    for result, raised in watched:
        doubts |= raised
        yield result
    for message, category in doubts.items():
        warn(message, category)


def _run(
    function: Callable[..., Any], case: Any, seed: np.random.SeedSequence | None
) -> tuple[Any, dict[str, type[Warning]]]:
    extra = {} if seed is None else {"rng": np.random.default_rng(seed)}
    with caught_warnings() as raised:
        return function(case, **extra), raised
