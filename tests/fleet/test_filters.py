import math

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

import shiplib as sl
from shiplib.fleet import LogWarning, synthetic_fleet, true_wind
from shiplib.fleet.blocks import Blocks


def calm(rows=40, step="30s", **changes):
    """Two blocks of steady running at 9 m/s through still air."""
    steady = {
        "time": pd.date_range("2019-07-13", periods=rows, freq=step, tz="UTC"),
        **dict.fromkeys(["speed_through_water", "speed_over_ground", "wind_speed"], 9.0),
        **dict.fromkeys(["draught_fore", "draught_aft"], 11.0),
        **dict.fromkeys(["wind_angle", "rudder_angle"], 0.0),
        "shaft_power": 1.8e7,
        "shaft_rpm": 70.0,
        "depth": 200.0,
        "water_temperature": 15.0,
    }
    return pd.DataFrame(steady | changes)


def dropped(filtered):
    return filtered.to_frame().set_index("rule").dropped.loc[lambda n: n > 0].to_dict()


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize(
    ("channel", "good", "bad", "rule"),
    [
        ("shaft_power", 1.8e7, np.nan, "missing values"),
        ("draught_fore", 11, 0, "missing values"),
        ("shaft_rpm", [68, 72] * 10, [66, 74] * 10, "unsteady blocks"),
        ("rudder_angle", [359.5, 0.5] * 10, [358, 2] * 10, "unsteady blocks"),
        ("shaft_power", 1.8e7, 0, "under way"),
        ("water_temperature", 2.1, 2, "water temperature"),
        ("rudder_angle", 355, -5.5, "rudder"),
        ("depth", 65, 64.8, "depth"),  # 3 √(42.6 × 11) is 64.94 m
        ("depth", np.nan, 20, "depth"),
        ("wind_speed", 14.6, 14.7, "wind"),  # 11 kn is 5.66 m/s
        ("wind_speed", 3.4, 3.3, "wind"),
        ("draught_aft", 11.49, 11.5, "trim"),
        ("draught_aft", 10.51, 10.4, "trim"),
        ("speed_through_water", 9.05, 9.06, "current"),
        ("speed_through_water", 8.95, 8.94, "current"),
    ],
)
def test_each_rule_drops_the_block_just_past_its_limit(channel, good, bad, rule):
    values = np.r_[np.broadcast_to(good, 20), np.broadcast_to(bad, 20)].astype(float)
    filtered = sl.filter_log(calm(**{channel: values}), beam=42.6)
    assert dropped(filtered) == {rule: 20}
    assert filtered.kept.index.tolist() == list(range(20))


def test_without_a_beam_the_depth_rule_uses_the_speed_alone():
    filtered = sl.filter_log(calm(depth=np.repeat([22.8, 22.6], 20)))  # 2.75 × 81 / 9.81 is 22.7
    assert dropped(filtered) == {"depth": 20} and "beam=" in filtered.notes[0]


def test_limits_can_be_moved_or_switched_off():
    windy = calm(wind_speed=15.0)
    assert len(sl.filter_log(windy, max_wind=7.9).kept) == 40
    assert len(sl.filter_log(windy, anemometer_height=40).kept) == 40  # 6 m/s falls to 4.9
    assert "wind" not in sl.filter_log(windy, max_wind=None).funnel


@given(st.lists(st.lists(st.integers(-50, 50), min_size=1, max_size=25), min_size=1, max_size=4))
def test_chauvenet_agrees_with_its_definition(groups):
    expected = []
    for group in groups:
        mean = sum(group) / len(group)
        s = math.sqrt(sum((x - mean) ** 2 for x in group) / len(group))
        expected += [
            s > 0 and len(group) * math.erfc(abs(x - mean) / s / 2**0.5) < 0.5 for x in group
        ]
    blocks = Blocks(np.repeat(np.arange(len(groups)), [len(group) for group in groups]))
    assert blocks.outliers(np.concatenate(groups).astype(float)).tolist() == expected


@given(st.floats(0, 360))
def test_angles_are_judged_the_short_way_round(turn):
    angles = (np.r_[np.tile([-2.0, 2.0], 10), 30] + turn) % 360
    assert np.flatnonzero(Blocks(np.zeros(21, int)).outliers(angles, angle=True)).tolist() == [20]


def test_blocks_follow_the_clock_and_each_ship_whatever_the_order():
    late = calm(20).assign(time=lambda log: log.time + pd.Timedelta("5min"), ship="A")
    late["shaft_power"] = np.repeat([1e7, 2e7], 10)
    late["wind_angle"] = [358.0, 0.0] * 10
    log = pd.concat([late, calm(20, ship="B")], ignore_index=True).sample(frac=1, random_state=0)
    before = log.copy()
    means = sl.filter_log(log).means
    assert means[["ship", "rows", "shaft_power"]].to_numpy().tolist() == [
        ["A", 10, 1e7],
        ["A", 10, 2e7],
        ["B", 20, 1.8e7],
    ]
    assert means.wind_angle[0] == pytest.approx(359)
    assert log.equals(before)


def test_repeated_times_spikes_and_frozen_sensors_have_their_own_lines():
    log = calm(400, shaft_power=np.r_[np.linspace(1.7e7, 1.8e7, 200), np.full(200, 1.9e7)])
    log.loc[300:, ["speed_through_water", "speed_over_ground"]] = 9.5
    log.loc[1, "time"] = log.time[0]
    log.loc[50, "shaft_rpm"] = 75
    expected = {"repeated times": 1, "frozen sensors": 200, "Chauvenet outliers": 1}
    assert dropped(sl.filter_log(log)) == expected


def test_a_rule_without_its_channel_is_skipped_with_a_warning():
    log = calm(wind_speed=np.nan).drop(columns=["draught_aft", "rudder_angle"])
    with pytest.warns(
        LogWarning, match=r"rudder \(no rudder_angle\); wind \(no wind_speed\); trim"
    ):
        filtered = sl.filter_log(log)
    assert len(filtered.kept) == 40 and "trim" not in filtered.funnel


def test_a_coarse_log_is_told_that_chauvenet_cannot_work():
    with pytest.warns(LogWarning, match="can never reject"):
        sl.filter_log(calm(10, "5min"))


def test_a_lone_draught_spike_in_a_coarse_log_makes_no_voyage():
    log = calm(9, "30min", draught_fore=[11, 11, 5.5, 11, 11, 9, 9, 9, 9.0])
    filtered = sl.filter_log(log.assign(draught_aft=log.draught_fore), chauvenet=False)
    assert dropped(filtered) == {"draught spikes": 1}
    assert filtered.means.voyage.tolist() == [1] * 4 + [2] * 4


def test_when_nothing_passes_the_rule_and_the_cause_are_named():
    with pytest.warns(LogWarning, match="'current' dropped the last 40.*typically 0.50 times"):
        filtered = sl.filter_log(calm(speed_over_ground=4.5))
    assert filtered.kept.empty and filtered.means.empty


def test_a_stop_or_a_new_loading_begins_a_voyage():
    log = calm(200, "2min", shaft_power=np.linspace(1.7e7, 1.8e7, 200))
    log.loc[50:79, ["speed_through_water", "speed_over_ground"]] = 0
    log.loc[20, "speed_over_ground"] = 0
    log.loc[150:, ["draught_fore", "draught_aft"]] = 9
    assert sl.filter_log(log).means.voyage.tolist() == [1] * 10 + [2] * 14 + [3] * 10


def test_tightening_equals_filtering_anew():
    log = synthetic_fleet(ships=1, days=60).log
    loose = sl.filter_log(log, max_wind=None, max_trim=3, max_current=None)
    tight = loose.tightened(max_wind=11 * sl.KNOT, max_trim=0.5, max_current=0.1 * sl.KNOT)
    assert len(tight.kept) and tight.means.equals(sl.filter_log(log).means)


def test_true_wind_by_hand():
    assert true_wind([9, 4, 1], [0, 90, 180], [9, 3, 5]) == pytest.approx([0, 5, 6])


@pytest.mark.parametrize(
    ("log", "options", "message"),
    [
        ("log.csv", {}, "frame from read_log"),
        (calm().drop(columns="time"), {}, "column 'time'"),
        (calm().iloc[:0], {}, "no rows"),
        (calm(depth="deep"), {}, "column of numbers"),
        (calm(), {"max_wind": -1}, "max_wind is -1 m/s"),
        (calm(), {"block_minutes": 0}, "block_minutes"),
    ],
)
def test_bad_input_is_refused(log, options, message):
    with pytest.raises(ValueError, match=message):
        sl.filter_log(log, **options)
