"""Recorded runs: what a record answers, and what its check catches."""

import json
import re
import warnings
from dataclasses import replace
from functools import cache
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from shiplib import RangeWarning, _recordable
from shiplib.design import Comparison, OperatingProfile
from shiplib.display import recorded, recording
from shiplib.files.records import canaries, store
from shiplib.files.records.comparing import differences, disagreements
from shiplib.files.records.plain_data import decoded, encoded, inputs_of
from shiplib.files.records.store import RecordError, Task
from shiplib.geometry import Bulb, Hull, wigley_hull
from shiplib.publish import site
from shiplib.waves.panels import nonlinear, panel_flow, panel_series, series

ROOT = Path(__file__).parents[2]
BULB = Bulb(length=4, breadth=2, height=3, area=6)
HULLS = [wigley_hull(), wigley_hull().with_bulb(BULB)]
MESHES = (0.5, 0.6)


class Book:
    """Runs one series inside `recorded`, and notes what was said and how often it was solved."""

    def __init__(self, monkeypatch, folder):
        self.monkeypatch, self.done, self.said, self.solved = monkeypatch, folder / "done", [], 0
        self.file = folder / "trial.zip"
        self.done.mkdir()
        solve = series.solve_on_meshes

        def counted(*arguments):
            self.solved += 1
            return solve(*arguments)

        monkeypatch.setattr(store, "FOLDER", folder)
        monkeypatch.setattr(recording, "say", self.said.append)
        monkeypatch.setattr(recording, "display", lambda note, raw: self.said.append(str(note)))
        monkeypatch.setattr(series, "solve_on_meshes", counted)

    def run(self, hulls=HULLS, speeds=(12.0,), fields=True, **task):
        self.monkeypatch.setenv(store.TASK_VARIABLE, json.dumps(Task(**task)._asdict()))
        with (
            warnings.catch_warnings(record=True, action="always") as self.warned,
            recorded("trial", fields=fields),
        ):
            return [panel_series(hulls, speed, refinements=MESHES) for speed in speeds][-1]

    def check(self, **options):
        return self.run(check=store.calls_to_check(None), done=str(self.done), **options)


@pytest.fixture
def book(monkeypatch, tmp_path):
    monkeypatch.setattr(store.Keeper, "_has_fresh", False)
    monkeypatch.setitem(canaries._CANARIES, "panels", list)
    monkeypatch.setattr(canaries, "song", cache(canaries.song.__wrapped__))
    book = Book(monkeypatch, tmp_path)
    book.computed, book.solved = book.run(write=True), 0
    book.said.clear()
    return book


def test_a_record_gives_the_result_and_its_warnings_without_solving(book):
    found, computed = book.run(), book.computed
    assert book.solved == 0 and "This result took" in book.said[0]
    assert [w.category for w in book.warned if "panels per" in str(w.message)] == [RangeWarning]
    assert found.difference(1, 0) == computed.difference(1, 0)
    assert found.flows[1].hull is HULLS[1] and not found.sequence.flags.writeable
    for method in ("wave_field", "hull_pressure", "spectrum"):
        ours, exact = (getattr(one.flows[1], method)()[-1] for one in (found, computed))
        assert ours == pytest.approx(exact, abs=1e-3 * np.nanmax(np.abs(exact)), nan_ok=True)


def test_outside_the_block_nothing_is_taken_from_a_record(book):
    with pytest.warns(RangeWarning):
        panel_series(HULLS, 12.0, refinements=MESHES)
    assert book.solved == 1


def test_a_hull_that_differs_in_its_last_digits_still_matches(book):
    noise = 1 + 1e-7 * np.random.default_rng(0).standard_normal(HULLS[0].half_breadth.shape)
    old = HULLS[0]
    again = Hull(x=old.x, z=old.z, half_breadth=old.half_breadth * noise, draught=6.25, length=100)
    book.run([again, HULLS[1]], speeds=[12 + 1e-9])
    assert book.solved == 0


@pytest.mark.parametrize(
    "other",
    [
        {"speeds": [12.01]},
        {"hulls": HULLS[::-1]},
        {"hulls": iter(HULLS)},
        {"hulls": [HULLS[0], HULLS[1].at(trim=0.01)]},
    ],
)
def test_other_inputs_are_computed_with_an_estimate_and_not_kept(book, other):
    before = book.file.read_bytes()
    book.run(**other)
    assert book.solved == 1 and book.file.read_bytes() == before
    assert len(book.said) == 1 and re.search(r"not recorded.* took \d+ s", book.said[0])


@given(st.sampled_from(["length", "breadth", "height", "area"]), st.floats(0.005, 0.1))
def test_half_a_per_cent_on_any_dimension_of_a_bulb_is_another_hull(name, share):
    changed = HULLS[0].with_bulb(BULB.replace(**{name: getattr(BULB, name) * (1 + share)}))
    assert any(differences(inputs_of(HULLS[1], []), inputs_of(changed, []), store._SAME_INPUTS))


@pytest.mark.parametrize(
    "damage",
    [
        Path.unlink,
        lambda file: file.write_bytes(b""),
        lambda file: file.write_bytes(file.read_bytes()[:-200]),
        lambda file: file.write_bytes(file.read_bytes()[:900] + bytes(9) + file.read_bytes()[909:]),
        lambda file: store.save("trial", [store.load("trial")[0]._replace(pool=b"")]),
        lambda file: store.save("trial", [store.load("trial")[0]._replace(result={"old": 1})]),
    ],
)
def test_a_missing_or_damaged_record_is_computed_afresh_and_fails_the_check(book, damage):
    damage(book.file)
    assert book.run().sequence == pytest.approx(book.computed.sequence, rel=1e-4)
    assert book.solved == 1 and not any("A recorded run" in words for words in book.said)
    with pytest.raises(RecordError, match="lacks this call"):
        book.check()


def test_a_sound_record_passes_and_is_not_solved_again_on_resuming(book):
    book.check()
    book.check()
    assert book.solved == 1


def test_a_number_that_was_tampered_with_fails_the_check(book):
    (call,) = store.load("trial")
    call.result["fields"]["sequence"]["array"][-1] *= 1.01
    store.save("trial", [call])
    assert book.run().sequence[-1, -1] == pytest.approx(1.01 * book.computed.sequence[-1, -1])
    with pytest.raises(RecordError, match="sequence differs"):
        book.check()


def test_a_field_that_was_tampered_with_fails_the_check(book):
    (call,) = store.load("trial")
    result = decoded(call.result, call.pool, HULLS)
    waves = result.flows[1]._solution
    vars(waves)["ripple"] = 0.9 * waves.ripple
    tree, pool = encoded(result, HULLS)
    store.save("trial", [call._replace(result=tree, pool=pool)])
    with pytest.raises(RecordError, match="ripple differs"):
        book.check()


def test_a_build_names_every_call_that_disagrees_and_does_so_again_when_resumed(book):
    book.run(speeds=[12.0, 13.0], write=True)
    calls, book.solved = store.load("trial"), 0
    for call in calls:
        call.result["fields"]["sequence"]["array"][-1] *= 1.1
    store.save("trial", calls)
    for _ in ("computed", "resumed"):
        with (
            pytest.raises(site.BuildError, match=r"trial\.0: .*differs.*\n  trial\.1: .*differs"),
            site._checked(book.done, None, book.said.append) as task,
        ):
            book.run(speeds=[12.0, 13.0], **task._asdict())
    assert book.solved == 2 and not any("they agree" in line for line in book.said)


def test_a_solver_that_changed_without_its_version_fails_the_check(book, monkeypatch):
    monkeypatch.setattr("shiplib.waves.panels.runner._HULL_SPACING", 1 / 50)
    with pytest.raises(RecordError, match="not what the code gives"):
        book.check()


def test_a_record_of_an_older_version_is_stale_until_it_is_written_again(book, monkeypatch):
    monkeypatch.setitem(_recordable.METHODS, "panels", _recordable.Method(99, 0.002))
    canaries.song.cache_clear()
    book.run()
    assert book.solved == 1
    with pytest.raises(RecordError, match="stale"):
        book.check()
    book.run(write=True)
    assert [call.version for call in store.load("trial")] == [99]


def test_writing_keeps_what_is_current_and_a_call_left_over_fails_the_check(book):
    book.run(speeds=[12.0, 13.0], write=True)
    assert book.solved == 1 and len(store.load("trial")) == 2
    with pytest.raises(RecordError, match="holds stale calls"):
        book.check()


def test_without_fields_the_numbers_and_the_profile_remain(book):
    whole = book.file.stat().st_size
    book.file.unlink()
    book.run(fields=False, write=True)
    flow = book.run(fields=False).flows[1]
    assert book.file.stat().st_size < whole / 3
    assert flow.wave_profile()[1] == pytest.approx(
        book.computed.flows[1].wave_profile()[1], abs=1e-4
    )
    with pytest.raises(ValueError, match="out of its `with recorded"):
        flow.hull_pressure()


def test_a_flow_at_several_speeds_comes_back_whole():
    with pytest.warns(RangeWarning):
        flow = panel_flow(HULLS[0], [12, 13], refinement=0.5)
    tree, pool = encoded(flow._for_record(True), HULLS)
    again = decoded(json.loads(json.dumps(tree)), pool, HULLS)
    assert again[1].wave_cut(20)[1] == pytest.approx(flow[1].wave_cut(20)[1], abs=1e-4)


@pytest.mark.parametrize("kind", [["subprocess", "Popen"], ["shiplib.cli", "main"]])
def test_a_record_can_make_nothing_but_the_packages_results(kind):
    with pytest.raises((ValueError, TypeError)):
        decoded({"class": kind, "fields": {}}, b"", [])


def test_the_books_records_are_small_and_all_in_use():
    files = list(store.FOLDER.glob("*.zip"))
    assert sum(file.stat().st_size for file in files) < 15e6
    sources = "".join(path.read_text(encoding="utf-8") for path in ROOT.glob("notebooks/*.ipynb"))
    assert set(re.findall(r'recorded\(\\"([\w-]+)', sources)) == {file.stem for file in files}


def test_a_sample_holds_every_short_method_and_changes_with_the_commit():
    samples = [store.calls_to_check(commit) for commit in ("one", "other")]
    assert samples[0] != samples[1] and samples[0] == store.calls_to_check("one")
    keys = (key.split(".") for key in samples[0])
    drawn = {store.load(name)[int(place)].method for name, place in keys}
    held = {call.method for path in store.FOLDER.glob("*.zip") for call in store.load(path.stem)}
    # The first two have twins, and the canary of the last is a whole call.
    assert held - drawn <= {"design, non-linear", "viscous, free surface", "trim"}


def test_a_recompute_hands_the_chapter_the_fresh_value(book):
    (call,) = store.load("trial")
    call.result["fields"]["sequence"]["array"][-1] *= 1.002
    store.save("trial", [call])
    for _ in ("computed", "resumed"):
        assert book.check().sequence == pytest.approx(book.computed.sequence, rel=1e-4)
    assert book.solved == 1


def test_a_saving_that_moves_by_a_third_of_a_point_is_another_result():
    profile, forces = OperatingProfile(speed=8, draught=8), np.array([[1e5, 1e5]])
    old = Comparison(("a", "b"), profile, forces, 9 * forces, np.ones(1, bool), np.zeros((1, 2, 2)))
    assert not any(disagreements(old, replace(old, wave=1.03 * forces), 0.05))
    assert "a saving" in next(disagreements(old, replace(old, wave=forces + np.r_[0, 3300]), 0.05))


@pytest.fixture
def uncached(monkeypatch, unfinished):
    monkeypatch.setattr(canaries, "song", cache(canaries.song.__wrapped__))


@pytest.mark.usefixtures("uncached")
def test_every_record_has_the_canaries_of_today():
    store.refuse_stale(path.stem for path in store.FOLDER.glob("*.zip"))


@pytest.mark.usefixtures("uncached")
def test_a_changed_solver_makes_stale_what_rests_on_it_and_nothing_else(monkeypatch):
    def larger(*arguments, measured=nonlinear.measured):
        waves = measured(*arguments)
        return replace(waves, momentum=1.01 * waves.momentum)

    monkeypatch.setattr(nonlinear, "measured", larger)
    with pytest.raises(RecordError, match=r"stale: three-bows, towed-hulls\. .* --record"):
        store.refuse_stale(["panel-speeds", "three-bows", "towed-hulls", "viscous-plate"])


def test_a_raised_version_makes_stale_what_rests_on_it(monkeypatch):
    keeper, (call, *_) = store.Keeper("towed-hulls", True, print), store.load("towed-hulls")
    assert keeper._is_current(call)
    monkeypatch.setitem(_recordable.METHODS, "panels, non-linear", _recordable.Method(99, 0.01))
    assert not keeper._is_current(call)
