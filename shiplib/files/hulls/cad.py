"""The surfaces of an IGES or STEP file as triangles, and the unit that the file declares."""

import re
import subprocess
import sys
import tempfile
import time
from collections import Counter, defaultdict
from collections.abc import Iterator
from importlib.util import find_spec
from pathlib import Path

import numpy as np
import psutil

from shiplib._progress import progress_bar
from shiplib._result import Floats
from shiplib.files.account import Account
from shiplib.files.table.units import UNITS, Unit

MAX_SECONDS, MAX_MEMORY = 180, 4e9
_LENGTHS = UNITS["length"]
_IGES_UNITS = {"1": "in", "2": "mm", "4": "ft", "6": "m", "10": "cm"}
_IGES_SURFACES = {108, 114, 118, 120, 122, 128, 140, 143, 144, 190, 192, 194, 196, 198, 510}
_STEP_PREFIXES = {"$": "m", ".MILLI.": "mm", ".CENTI.": "cm", ".DECI.": "dm"}


def cad_triangles(
    data: bytes, name: str, kind: str, account: Account | None = None
) -> tuple[Floats, Unit]:
    """Triangles in the file's own unit, and that unit. `kind` is "iges" or "step"."""
    text = data.decode("latin-1").removeprefix("ï»¿").rstrip("\x1a\0 \r\n")
    text = text.replace("\r\n", "\n").replace("\r", "\n")
    declared = (_checked_iges if kind == "iges" else _checked_step)(text, name)
    if declared.lower() not in _LENGTHS:
        raise ValueError(f"{name} declares its unit as {declared!r:.20}; export it in m or mm")
    unit = _LENGTHS[declared.lower()]
    if kind == "iges":
        text, hidden = _without_hidden(text)
        if hidden and account is not None:
            account.note("surface", "not used", f"{hidden} that the file marks as hidden")
    triangles = _meshed(f"{text}\n".encode("latin-1"), name, kind)
    if not triangles.size or not np.isfinite(triangles).all():
        raise _damaged(name, "none of its surfaces could be meshed")
    return triangles / unit.factor, unit


def _damaged(name: str, why: str) -> ValueError:
    return ValueError(f"{name} is damaged: {why}; export it again, or export its surface as STL")


def _no_surfaces(name: str) -> ValueError:
    return ValueError(
        f"{name} holds no surfaces, only curves or points; export the hull's surfaces"
    )


def _checked_iges(text: str, name: str) -> str:
    """The unit of a file that is whole and holds surfaces."""
    lines = [line for line in text.split("\n") if line.strip()]
    found = Counter(line[72:73] for line in lines)
    if not found["G"]:
        raise _damaged(name, "it does not start as an IGES file does")
    listed = dict(re.findall(r"([DP]) *(\d+)", lines[-1][:32])) if lines[-1][72:73] == "T" else {}
    if not listed or any(int(count) != found[section] for section, count in listed.items()):
        raise _damaged(name, "lines are missing, so it may be cut short")
    kinds = (line[:8].strip() for line in lines if line[72:73] == "D")
    if not any(kind.isdigit() and int(kind) in _IGES_SURFACES for kind in kinds):
        raise _no_surfaces(name)
    settings = _iges_settings("".join(line[:72] for line in lines if line[72:73] == "G"))
    # Open CASCADE would pass over a spoilt surface, and leave a hole in the hull.
    for head, values in _entities(lines, settings):
        if head[:8].strip() == "128" and (fault := _spline_fault(values)):
            raise _damaged(name, f"the surface at line P{head[8:16].strip()} {fault}")
    flag, unit_name = [*settings, *[""] * 15][13:15]
    return _IGES_UNITS.get(flag or "1", unit_name)


def _entities(lines: list[str], settings: list[str]) -> Iterator[tuple[str, list[str]]]:
    """Each entity's first line in the directory, and its values up to their closing mark."""
    between, end = (given or usual for given, usual in zip([*settings, "", ""], ",;", strict=False))
    texts = defaultdict(list)
    for line in (line for line in lines if line[72:73] == "P"):
        texts[line[65:72].lstrip("0 ")].append(line[:64])
    for head in [line for line in lines if line[72:73] == "D"][::2]:
        yield head, "".join(texts[head[73:80].lstrip("0 ")]).partition(end)[0].split(between)


def _spline_fault(values: list[str]) -> str | None:
    if re.search(r"[^-+.\dEeDd ]", "".join(values)):
        return "has a value that is not a number"
    try:
        rows, columns, *degrees = (int(float(value)) for value in values[1:5])
    except (ValueError, OverflowError):
        return "has no size"
    needed = 10 + rows + columns + sum(degrees) + 4 + 4 * (rows + 1) * (columns + 1) + 4
    return f"lacks {needed - len(values)} of its values" if len(values) < needed else None


def _without_hidden(text: str) -> tuple[str, int]:
    """The file with each hidden surface made a null entity, and how many there were."""
    lines = [line for line in text.split("\n") if line.strip()]
    settings = _iges_settings("".join(line[:72] for line in lines if line[72:73] == "G"))
    hidden, shown, count = set[str](), set[str](), 0
    for head, values in _entities(lines, settings):
        kind = head[:8].strip()
        # A surface that is only the base of a trimmed one is often hidden, and must stay.
        if kind.isdigit() and int(kind) in _IGES_SURFACES and not head[66:68].strip("0 "):
            base = {"144": values[1:2], "143": values[2:3]}.get(kind, [])
            is_hidden = head[64:66].strip("0 ") == "1"
            (hidden if is_hidden else shown).update(
                n.strip().lstrip("0") for n in (head[73:], *base)
            )
            count += is_hidden
    if not (count and shown):
        return text, 0
    for k, line in enumerate(lines):
        if (
            line[72:73] == "D"
            and (place := int(line[73:80]))
            and str(place - 1 + place % 2) in hidden - shown
        ):
            lines[k] = f"{0:8}{line[8:]}"
    return "\n".join(lines), count


def _iges_settings(text: str) -> list[str]:
    """The global section's values. A text such as 4HHull gives its own length."""
    separator, values = text[2] if text.startswith("1H") else ",", list[str]()
    while text.strip() and len(values) < 15:
        if counted := re.match(r" *(\d+)H", text):
            end = counted.end() + int(counted[1])
            value, text = text[counted.end() : end], text[end:].partition(separator)[2]
        else:
            value, _, text = text.partition(separator)
        values.append(value.strip())
    return values


def _checked_step(text: str, name: str) -> str:
    """The unit of a file that is whole and holds surfaces."""
    if "ISO-10303-21" not in text[:2000]:
        raise _damaged(name, "it does not start as a STEP file does")
    if "END-ISO-10303-21" not in text[-2000:]:
        raise _damaged(name, "its end is missing, so it may be cut short")
    bare = re.sub(r"'[^']*'|/\*.*?\*/", "''", text, flags=re.DOTALL)
    if missing := set(re.findall(r"#\d+", bare)) - set(re.findall(r"(#\d+)\s*=", bare)):
        raise _damaged(name, f"its entity {min(missing)} is missing")
    if not re.search(r"_FACE\s*\(|FACE_SURFACE|_SURFACE\w*\s*\(", bare):
        raise _no_surfaces(name)
    units = [entity for entity in text.split(";") if re.search(r"LENGTH_UNIT\s*\(", entity)]
    if converted := re.search(r"CONVERSION_BASED_UNIT\s*\(\s*'(\w+)'", " ".join(units)):
        return converted[1]
    prefix = re.search(r"SI_UNIT\s*\(\s*([$.\w]+)", " ".join(units))
    return _STEP_PREFIXES.get(prefix[1], prefix[1]) if prefix else "mm"


def _meshed(data: bytes, name: str, kind: str) -> Floats:
    if find_spec("cascadio") is None:
        raise ValueError(f"{name} needs the package cascadio; install it, or export STL or OBJ")
    with tempfile.TemporaryDirectory(prefix="shiplib-", ignore_cleanup_errors=True) as folder:
        source, target = Path(folder, "hull"), Path(folder, "triangles.npy")
        source.write_bytes(data)
        worker = str(Path(__file__).with_name("cad_worker.py"))
        command = [sys.executable, "-P", worker, kind, str(source), str(target)]
        quiet = subprocess.DEVNULL
        with subprocess.Popen(command, cwd=folder, stdin=quiet, stdout=quiet, stderr=quiet) as run:
            try:
                _watch(run, name)
            finally:
                run.kill()
        if run.returncode or not target.exists():
            raise _damaged(name, "Open CASCADE could not read it")
        return np.load(target)


def _watch(run: "subprocess.Popen[bytes]", name: str) -> None:
    """The limit is on the processor's time, so that a busy machine fails no file."""
    process, stuck = psutil.Process(run.pid), time.monotonic() + 20 * MAX_SECONDS
    with progress_bar(
        desc=f"Meshing {name}", bar_format="{desc}: {elapsed}", delay=5, leave=False
    ) as bar:
        while run.poll() is None:
            try:
                memory, seconds = process.memory_info().rss, sum(process.cpu_times()[:2])
            except psutil.Error:
                memory = seconds = 0
            if memory > MAX_MEMORY or seconds > MAX_SECONDS or time.monotonic() > stuck:
                raise ValueError(
                    f"{name} could not be meshed within {MAX_SECONDS} s of the processor's time and"
                    f" {MAX_MEMORY / 1e9:g} GB; export the bare hull's surface alone"
                )
            bar.update()
            time.sleep(0.05)
