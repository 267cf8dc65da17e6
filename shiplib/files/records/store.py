"""A record's file, and the keeper that answers calls from it, checks it or writes it."""

import io
import json
import os
import random
import time
import zipfile
import zlib
from collections.abc import Callable, Iterable
from contextlib import suppress
from itertools import islice
from pathlib import Path
from typing import Any, NamedTuple

from shiplib._checks import caught_warnings, warn
from shiplib._recordable import METHODS, MissingInputError, rests_on
from shiplib.files.records.comparing import differences, disagreements
from shiplib.files.records.plain_data import decoded, encoded, inputs_of
from shiplib.files.safe_writing import write_whole
from shiplib.geometry import Hull

FOLDER = Path(__file__).parents[2] / "records"
#: How a build tells its chapters to write or check records: a `Task`, as JSON.
TASK_VARIABLE = "SHIPLIB_RECORDS"
# Inputs match within this share. On a hull it is about a millimetre.
_SAME_INPUTS = 5e-5
# Longer calls are left to the full check. Their methods have coarse twins among the tests.
_SAMPLED_SECONDS = 45
_DAMAGE = (OSError, ValueError, LookupError, TypeError, AttributeError, ImportError, EOFError)
_CURE = "If a method has changed, raise its version; then run shiplib build --record"


class RecordError(Exception):
    """A record is not what its calls give today."""


class Call(NamedTuple):
    """One recorded call. `result` and `pool` are as `encoded` gives them."""

    method: str
    version: int
    tolerance: float
    seconds: float
    inputs: dict[str, Any]
    warnings: list[str]
    result: Any
    pool: bytes
    #: For each method that it rests on, the version and then the canary's results.
    basis: dict[str, list[float]] | None = None


class Task(NamedTuple):
    """Whether to `write` what is missing, or which calls to `check`, noting those `done`.

    Whoever asks to `go_on` past a call that disagrees must end with `refuse_faults`.
    """

    write: bool = False
    check: list[str] | None = None
    done: str = ""
    go_on: bool = False


def load(name: str, folder: Path | None = None) -> list[Call]:
    """A record's calls, or none if it is missing or damaged."""
    try:
        with zipfile.ZipFile((folder or FOLDER) / f"{name}.zip") as file:
            calls = enumerate(json.loads(file.read("calls.json")))
            return [Call(**call, pool=file.read(f"pool-{k}.bin")) for k, call in calls]
    except (*_DAMAGE, zipfile.BadZipFile, zlib.error, RuntimeError):
        return []


def save(name: str, calls: list[Call], folder: Path | None = None) -> None:
    listed = [{key: v for key, v in call._asdict().items() if key != "pool"} for call in calls]
    with zipfile.ZipFile(content := io.BytesIO(), "w", zipfile.ZIP_DEFLATED) as file:
        file.writestr("calls.json", json.dumps(listed, separators=(",", ":")))
        for place, call in enumerate(calls):
            file.writestr(f"pool-{place}.bin", call.pool)
    (folder := folder or FOLDER).mkdir(exist_ok=True)
    write_whole(folder / f"{name}.zip", content.getvalue(), overwrite=True)


def calls_to_check(seed: str | None) -> list[str]:
    """The name and place of every call, or of one short call of each method, drawn by `seed`."""
    by_method: dict[str, list[str]] = {}
    for path in sorted(FOLDER.glob("*.zip")):
        for place, call in enumerate(load(path.stem)):
            if seed is None or call.seconds <= _SAMPLED_SECONDS:
                by_method.setdefault(call.method, []).append(f"{path.stem}.{place}")
    if seed is None:
        return [key for keys in by_method.values() for key in keys]
    return [random.Random(seed).choice(keys) for keys in by_method.values()]


def refuse_stale(names: Iterable[str]) -> None:
    """Raise if a method that one of these records rests on no longer gives what it did."""
    from shiplib.files.records.canaries import moved

    causes = {
        name: [cause for call in load(name) for cause in moved(call.method, call.basis or {})]
        for name in names
    }
    if stale := sorted(name for name in causes if causes[name]):
        methods = "”, “".join(dict.fromkeys(cause for own in causes.values() for cause in own))
        raise RecordError(
            f"the results or the version of “{methods}” have changed, so these records are stale:"
            f" {', '.join(stale)}. If the change is meant, run shiplib build --record"
        )


def refuse_faults(done: Path) -> None:
    """Name every call that a check has found to disagree with its record."""
    faults = ""
    for mark in sorted(done.glob("*.fault")):
        faults += f"\n  {mark.stem}: {mark.read_text(encoding='utf-8')}"
        mark.unlink()
    if faults:
        raise RecordError(f"these recorded calls are not what the code gives:{faults}\n{_CURE}")


class Keeper:
    """Answers calls from the record `name`. `announce` hears of each that it must compute."""

    # Once a chapter has been given a fresh result, its later inputs may differ a little too.
    _has_fresh = False

    def __init__(self, name: str, fields: bool, announce: Callable[[list[Call]], None]) -> None:
        self._name, self._fields, self._announce = name, fields, announce
        self._task = Task(**json.loads(os.environ.get(TASK_VARIABLE, "{}")))
        self._calls = load(name)
        self.used: list[Call] = []

    def __call__(self, method: str, function: Callable[..., Any], arguments: dict[str, Any]) -> Any:
        hulls: list[Hull] = []
        inputs = inputs_of({"function": function.__name__} | arguments | {"jobs": None}, hulls)

        def run() -> tuple[Call, Any]:
            started = time.monotonic()
            with caught_warnings() as doubts:
                result = function(**arguments)
            kept = result._for_record(self._fields) if hasattr(result, "_for_record") else result
            seconds, (tree, pool) = round(time.monotonic() - started, 2), encoded(kept, hulls)
            version, tolerance, _ = METHODS[method]
            return Call(method, version, tolerance, seconds, inputs, [*doubts], tree, pool), result

        if found := self._find(method, inputs, hulls):
            call, result = found
            if (key := f"{self._name}.{self._calls.index(call)}") in (self._task.check or ()):
                result = self._checked(call, result, run, hulls, key)
        elif self._task.check is not None:
            raise RecordError(f"the record {self._name} lacks this call, or is stale. {_CURE}")
        elif self._task.write:
            from shiplib.files.records.canaries import basis

            call, result = run()
            self._calls.append(call := call._replace(basis=basis(method)))
            save(self._name, self._calls)
        else:
            self._announce([call for call in self._calls if call.method == method])
            return function(**arguments)
        self.used += [call] * (call not in self.used)
        for message in call.warnings:
            warn(message)
        return result

    def _find(self, method: str, inputs: Any, hulls: list[Hull]) -> tuple[Call, Any] | None:
        current = [call for call in self._calls if call.method == method and self._is_current(call)]
        found = [
            call for call in current if not any(differences(call.inputs, inputs, _SAME_INPUTS))
        ]
        if Keeper._has_fresh and self._task.check is not None and not found:
            found = [call for call in current if call not in self.used][:1]
        for call in found:
            with suppress(*_DAMAGE):
                return call, decoded(call.result, call.pool, hulls)
        return None

    def _is_current(self, call: Call) -> bool:
        versions = {name: song[0] for name, song in (call.basis or {}).items()}
        if versions != {name: METHODS[name].version for name in rests_on(call.method)}:
            return False
        if not self._task.write:
            return True
        from shiplib.files.records.canaries import moved

        return not moved(call.method, call.basis or {})

    def _checked(
        self, call: Call, recorded: Any, run: Callable[[], Any], hulls: list[Hull], key: str
    ) -> Any:
        """The result as computed again, so that the chapter's asserts see it."""
        done = Path(self._task.done)
        try:
            fresh = next(iter(load(key, done)), None) or run()[0]
        except MissingInputError as reason:
            (done / f"{key}.txt").write_text(str(reason), encoding="utf-8")
            return recorded
        save(key, [fresh], done)
        result = decoded(fresh.result, fresh.pool, hulls)
        faults = list(islice(disagreements(recorded, result, METHODS[call.method].tolerance), 3))
        if len(call.warnings) != len(fresh.warnings):
            faults.append(f"it had {len(call.warnings)} warnings, and has {len(fresh.warnings)}")
        if faults:
            (done / f"{key}.fault").write_text("; ".join(faults), encoding="utf-8")
            if not self._task.go_on:
                refuse_faults(done)
            return recorded
        Keeper._has_fresh = True
        return result

    def close(self) -> None:
        """Drop the calls that the book no longer makes."""
        if self._task.write and len(self.used) < len(self._calls):
            save(self._name, self.used)
        elif self._task.check is not None and len(self.used) < len(self._calls):
            raise RecordError(f"the record {self._name} holds stale calls. {_CURE}")
