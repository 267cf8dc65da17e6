"""Run one of OpenFOAM's programs, keep its log, and leave nothing running."""

import os
import re
import signal
import subprocess
from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from pathlib import Path

from shiplib.viscous.rans.problem import SolverError


def run(
    command: Sequence[str],
    log: Path,
    environment: Mapping[str, str],
    watch: Callable[[str], None] = lambda line: None,
) -> None:
    """Run `command` in the folder of `log`, to which its output is added."""
    with (
        log.open("a", encoding="utf-8", buffering=1) as kept,
        # Its output is piped, so that it also ends if this process is killed outright.
        subprocess.Popen(
            command,
            cwd=log.parent,
            env={**environment, "PWD": str(log.parent)},
            stdin=subprocess.DEVNULL,
            stdout=subprocess.PIPE,
            stderr=subprocess.STDOUT,
            text=True,
            errors="replace",
            start_new_session=True,
        ) as process,
    ):
        try:
            for line in process.stdout or ():
                kept.write(line)
                watch(line)
        except BaseException:
            _stop(process)
            raise
    if process.returncode:
        program = log.suffix.removeprefix(".")
        raise SolverError(
            f"{program} {_cause(log.read_text(encoding='utf-8'), process.returncode)}"
        )


def _stop(process: subprocess.Popen[str]) -> None:
    # MPI's launcher passes a polite signal on to its ranks, which may be in groups of their own.
    for sign in (signal.SIGTERM, signal.SIGKILL):
        with suppress(ProcessLookupError, subprocess.TimeoutExpired):
            os.killpg(process.pid, sign)
            process.wait(5)


def _cause(log: str, code: int) -> str:
    if re.search(r"sigFpe::sigHandler|Floating point exception \(", log) or code == -signal.SIGFPE:
        return "diverged: its numbers overflowed"
    if fatal := re.search(r"FOAM FATAL.*\n((?:.*\S.*\n){1,4})", log):
        return "stopped: " + " ".join(fatal[1].split())
    if code in (-signal.SIGKILL, signal.SIGKILL, 128 + signal.SIGKILL):
        return "was killed, perhaps for want of memory"
    return f"failed with code {code}: {' '.join(log.split()[-25:])}"
