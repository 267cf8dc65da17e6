import warnings

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from joblib import parallel_config

import shiplib as sl
from shiplib._checks import RangeWarning
from shiplib.design import run_series, space_filling
from shiplib.geometry import wigley_hull

BOUNDS = {"beam": (6, 10), "draught": (4, 6)}


def make_case():
    # A nested function is sent to the workers whole; they cannot import a test module.
    def case(sizes, rng):
        hull = wigley_hull(stations=41, waterlines=11, **sizes)
        return sl.michell(hull, 9.4, trends_only=True).wave_resistance, rng.random()

    return case


@pytest.fixture(scope="module")
def in_one_process():
    return run_series(make_case(), space_filling(BOUNDS, 6), jobs=1, seed=3)


@settings(max_examples=8)
@given(st.integers(1, 20), st.integers(0, 1000))
def test_each_slice_of_each_range_holds_one_case(count, seed):
    cases = space_filling(BOUNDS, count, seed=seed)
    for name, (low, high) in BOUNDS.items():
        assert sorted(((cases[name] - low) / (high - low) * count).astype(int)) == [*range(count)]


def test_the_seed_fixes_the_cases():
    assert space_filling(BOUNDS, 5, seed=1).equals(space_filling(BOUNDS, 5, seed=1))
    assert not space_filling(BOUNDS, 5, seed=1).equals(space_filling(BOUNDS, 5, seed=2))


def test_two_processes_give_the_same_results(in_one_process):
    results = run_series(make_case(), space_filling(BOUNDS, 6), jobs=2, seed=3)
    np.testing.assert_allclose(results, in_one_process, rtol=1e-10)
    assert len({draw for _, draw in results}) == 6


def test_the_same_series_runs_on_a_dask_cluster(in_one_process):
    distributed = pytest.importorskip("distributed", reason="needs the dask extra")
    local = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "threads_per_worker": 1}
    with (
        distributed.LocalCluster(n_workers=2, **local) as cluster,
        distributed.Client(cluster),
        parallel_config(backend="dask"),
    ):
        results = run_series(make_case(), space_filling(BOUNDS, 6), seed=3)
        workers = run_series(lambda _: distributed.get_worker().address, range(4))
    np.testing.assert_allclose(results, in_one_process, rtol=1e-10)
    assert all("127.0.0.1" in address for address in workers)


def test_a_warning_in_the_workers_arrives_once():
    with pytest.warns(RangeWarning, match="doubtful") as raised:
        run_series(
            lambda _: warnings.warn("doubtful", RangeWarning, stacklevel=1), range(4), jobs=2
        )
    assert len(raised) == 1


def test_bad_input():
    with pytest.raises(ValueError, match=r"bounds of beam are \(9, 6\)"):
        space_filling({"beam": (9, 6)}, 5)
    with pytest.raises(ValueError, match="jobs is 0"):
        run_series(abs, [1], jobs=0)
