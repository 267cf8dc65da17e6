"""Read a ship's log into one clean frame, keeping account of all that was assumed or repaired."""

import unicodedata
from array import array
from collections import defaultdict
from collections.abc import Mapping
from os import PathLike
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import pyarrow as pa
import pyarrow.compute as pc
from tqdm import tqdm

from shiplib._checks import one_of, warn
from shiplib._progress import progress_bar
from shiplib._result import Floats
from shiplib.files.account import reading_report
from shiplib.files.logs.cleaning import Account, clean_channel, clean_log
from shiplib.files.logs.layout import Choice, Source, lay_out, meaning_for
from shiplib.files.logs.times import TimeReader
from shiplib.files.opening import MEGABYTE, checked_file, unpacked
from shiplib.files.table.column_numbers import NumberReader, as_text
from shiplib.files.table.columns import NoTableError, open_columns, refuse_rows
from shiplib.files.table.labels import may_be_summary
from shiplib.files.table.regular_lines import Piece
from shiplib.files.table.units import UNITS
from shiplib.fleet.channels import CHANNELS, MEASURED, LogWarning

_SUFFIXES = {".csv", ".tsv", ".txt", ".dat", ".log", ".xlsx", ".xlsm", ".xls", ".parquet", ".pq"}

_ARCHIVES = {".zip", ".7z", ".rar", ".tar", ".tgz", ".bz2", ".xz", ".zst"}
MAX_BYTES = 3000 * MEGABYTE


def read_log(
    path: str | PathLike[str],
    *,
    columns: Mapping[str, Any] | None = None,
    units: Mapping[str, str] | None = None,
    dayfirst: bool | None = None,
    time_format: str | None = None,
    timezone: str | None = None,
    decimal: str | None = None,
    encoding: str | None = None,
    sheet: str | None = None,
) -> pd.DataFrame:
    """Read a ship's log from CSV, text, xlsx or Parquet: one file, or a folder of them.

    Parameters
    ----------
    path : str or path
        The file or folder, gzipped or not: at most 3,000 MB and 30 million rows, and 50 MB for each
        workbook.
    columns : dict, optional
        The column of each channel whose name is not recognised: its header, or its position from
        1. A list joins a date and a clock, adds the power of two shafts, and averages anything
        else. None leaves the channel out.
    units : dict, optional
        The unit of each channel whose header states none, such as ``{"wind_speed": "kn"}``.
        Without one, kn, kW, rpm, m, degrees and °C are assumed (m/s for wind), with a warning.
    dayfirst : bool, optional
        Whether 01/02/2019 is in February. Needed only if no date in the log settles it.
    time_format : str, optional
        A ``strptime`` format, for stamps that are not recognised.
    timezone : str, optional
        The zone of stamps that name none, such as ``"Europe/Oslo"`` or ``"+08:00"``. Default UTC.
    decimal, encoding, sheet : str, optional
        The decimal mark, the code page and the workbook's sheet, where the file leaves them open.

    Returns
    -------
    pandas.DataFrame
        Sorted by ship and time, with those found of ``time`` (UTC), ``ship``,
        ``speed_through_water`` and ``speed_over_ground`` [m/s], ``shaft_power`` [W],
        ``shaft_rpm``, ``draught_fore`` and ``draught_aft`` [m], relative ``wind_speed`` [m/s] and
        ``wind_angle`` [°, 0 from ahead], ``rudder_angle`` [°, ±180], ``depth`` [m] and
        ``water_temperature`` [°C]. A missing or impossible value is NaN.

    Warns
    -----
    LogWarning
        Of every guess and every kind of fault. `log_report` gives the full account.

    Examples
    --------
    >>> import pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     file = pathlib.Path(folder, "voyage.csv")
    ...     _ = file.write_text("Time;STW [kn];Power [MW]\\n25.11.2018 06:00;18,0;21")
    ...     log = read_log(file)
    >>> round(float(log.speed_through_water[0]), 2)
    9.26
    """
    times = TimeReader(one_of("dayfirst", dayfirst, (None, True, False)), time_format, timezone)
    reader = _Reader(_by_channel("columns", columns), _by_channel("units", units), decimal, times)
    _check_timezone(timezone)
    files = _find_files(path)
    total, room = sum(file.stat().st_size for file in files), MAX_BYTES
    with progress_bar(total=total, desc="Reading", unit="B", unit_scale=True, delay=2) as bar:
        for file in files:
            try:
                if _suffix(file) in _ARCHIVES:
                    raise NoTableError(f"{file.name} is an archive; unpack it, or gzip each log")
                with unpacked(file, room) as plain:
                    room -= plain.stat().st_size
                    bar.total += plain.stat().st_size - file.stat().st_size
                    reader.read(plain, encoding, sheet, bar)
            except NoTableError as error:
                reader.skipped.append(str(error))
    name = Path(path).name
    if not reader.rows:
        raise ValueError(reader.skipped[0] if reader.skipped else f"{name} has no rows")
    account = reader.account
    for reason in reader.skipped:
        account.count("file", "skipped", 1, reason)
    try:
        stamps = times.stamps()
    except ValueError as error:
        raise ValueError(f"{name}: {error}") from None
    if 2 * np.isnat(stamps).sum() > len(stamps):
        raise ValueError(
            f"{name}: {times.example!r:.60} is not a date and time; name the time's column, or a"
            " date and a clock, in columns=, or give a time_format= such as '%d/%m/%Y %H:%M'"
        )
    account.assumed |= times.assumed
    if times.zoneless:
        account.note_zone(timezone and str(timezone))
    log = clean_log(stamps, reader.ships(), reader.channels(), account, times.example)
    account.note_missing(log.columns)
    log.attrs["report"] = account.rows()
    for message in account.warnings():
        warn(f"{name}: {message}", LogWarning)
    return log


def log_report(log: pd.DataFrame) -> pd.DataFrame:
    """What `read_log` read, assumed, repaired and left out: `reading_report`, for a log.

    Parameters
    ----------
    log : pandas.DataFrame
        A frame from `read_log`.

    Examples
    --------
    >>> import pathlib, tempfile
    >>> with tempfile.TemporaryDirectory() as folder:
    ...     file = pathlib.Path(folder, "voyage.csv")
    ...     _ = file.write_text("UTC,Power (MW)\\n2018-11-25 06:00,18", encoding="utf-8")
    ...     report = log_report(read_log(file))
    >>> report.detail[1]
    "'Power (MW)' in MW"
    """
    return reading_report(log)


def _by_channel(name: str, given: Mapping[str, Any] | None) -> dict[str, Any]:
    if given is not None and not isinstance(given, Mapping):
        raise ValueError(f"{name} is {given!r:.60}, but must be a dict keyed by channel")
    known = ("time", "ship", *CHANNELS) if name == "columns" else tuple(CHANNELS)
    for channel, value in (given or {}).items():
        one_of(f"a key of {name}", channel, known)
        items = value if name == "columns" and isinstance(value, list | tuple) else [value]
        kinds = str if name == "units" else str | int
        left_out = value is None and name == "columns" and channel != "time"
        if not (left_out or (items and all(isinstance(item, kinds) for item in items))):
            wanted = "a unit such as 'kn'" if name == "units" else "a header or a position"
            raise ValueError(f"{name}[{channel!r}] is {value!r:.60}, but must be {wanted}")
    return dict(given or {})


def _check_timezone(timezone: str | None) -> None:
    try:
        pd.Timestamp(0, tz=timezone)
    except (KeyError, ValueError, TypeError):
        raise ValueError(
            f"timezone is {timezone!r}, but must be a name such as 'Europe/Oslo', or '+08:00'"
        ) from None


class _Reader:
    """Gathers the pieces of every file."""

    def __init__(
        self,
        columns: dict[str, Choice],
        units: dict[str, str],
        decimal: str | None,
        times: TimeReader,
    ) -> None:
        self._columns, self._units, self._times = columns, units, times
        self._decimal = one_of("decimal", decimal, (None, ".", ","))
        # These grow in place, so a long log is never held twice.
        self._values: dict[str, array[float]] = defaultdict(lambda: array("d"))
        self._ships: list[pa.Array] = []
        self._named = False
        self._separators: dict[str, str] = {}
        self.rows = 0
        self.skipped: list[str] = []
        self.account = Account()

    def read(self, file: Path, encoding: str | None, sheet: str | None, bar: tqdm) -> None:
        opened = open_columns(file, meaning_for(self._columns), encoding, sheet, self._separators)
        head = opened.head
        if not head.rows:
            raise NoTableError(f"{file.name} has no rows below its header")
        layout = lay_out(head, self._columns, self._units)
        self.account.note_layout(layout, head.notes)
        sources = layout.sources
        indices = sorted({source.position for group in sources.values() for source in group})
        measured = [source.position for name in CHANNELS for source in sources.get(name, [])]
        cells = {row.at(i) for row in head.rows for i in measured}
        numbers = NumberReader(list(cells), head.separator, self._decimal)
        for piece, size in opened.pieces(indices, measured if numbers.mark == "." else []):
            self._add(file.name, _readings(piece, sources["time"][0]), sources, numbers)
            refuse_rows(file.name, self.rows)
            bar.update(size)
        if opened.misfits:
            where = f"{file.name}, line {opened.misfits[0]}"
            self.account.count("rows", "wrong number of cells", len(opened.misfits), where)
        self.account.file_ends.append(self.rows)

    def _add(
        self,
        file: str,
        piece: Piece,
        sources: dict[str, list[Source]],
        numbers: NumberReader,
    ) -> None:
        stamps = [piece[source.position] for source in sources["time"]]
        if len(stamps) > 1:
            day = pc.replace_substring_regex(as_text(stamps[0]), r"[T ]00:00:00(\.0+)?$", "")
            stamps = [pc.binary_join_element_wise(day, *map(as_text, stamps[1:]), " ")]
        if len(stamps[0]) == 0:
            return
        self._times.add(stamps[0])
        self._named |= "ship" in sources
        ship = piece[sources["ship"][0].position] if "ship" in sources else pa.nulls(len(stamps[0]))
        self._ships.append(ship.cast(pa.string()).fill_null("").dictionary_encode())
        for name in (name for name in CHANNELS if name in sources):
            parts = []
            for source in sources[name]:
                known = UNITS[CHANNELS[name].kind]
                unit = [spelling for spelling in known if known[spelling] == source.unit]
                read = numbers(piece[source.position], f"{file}, {source.header!r}", unit)
                parts.append(clean_channel(name, read, source, self.account))
            self._padded(name).frombytes(_combined(name, parts).data.cast("B"))
        self.rows += len(stamps[0])

    def ships(self) -> pd.Categorical | None:
        if not self._named:
            return None
        ships = pa.chunked_array(self._ships).to_pandas().array
        # A stray space, or another way of storing an accent, must not make a second ship.
        names = [
            " ".join(unicodedata.normalize("NFC", n).strip("\0").split()) for n in ships.categories
        ]
        tidy = pd.Categorical(names)
        self.account.note_ships(names)
        ships = pd.Categorical.from_codes(tidy.codes[ships.codes], tidy.categories)
        if "" in names:
            self.account.count("ship", "unnamed", (ships == "").sum())
        return ships

    def _padded(self, name: str) -> "array[float]":
        """A channel's values, brought up to the present row with NaN."""
        absent = self.rows - len(self._values[name])
        self._values[name].frombytes(np.full(absent, np.nan).tobytes())
        self.account.count(name, "missing", absent, "some files lack the column")
        return self._values[name]

    def channels(self) -> dict[str, Floats]:
        whole = {name: np.frombuffer(self._padded(name)) for name in self._values}
        if "shaft_power" not in whole and {"shaft_torque", "shaft_rpm"} <= whole.keys():
            whole["shaft_power"] = whole["shaft_torque"] * whole["shaft_rpm"] * (np.pi / 30)
            self.account.remarks["shaft_power", "made", "2π × torque × revolutions"] = None
        if "wind_force" in whole:
            self._fill(whole, "wind_speed", whole["wind_force"], "0.836 m/s × Beaufort number^1.5")
        if "draught" in whole and "trim" not in whole:
            self.account.assumed["the ship is on an even keel, for want of a trim"] = None
        if "draught" in whole or "trim" in whole:
            half, absent = whole.get("trim", 0) / 2, np.full(self.rows, np.nan)
            ends = whole.get("draught_fore", absent) + half, whole.get("draught_aft", absent) - half
            mean = np.fmax(whole.get("draught", absent), np.fmax(*ends))
            for name, end in (("draught_fore", mean - half), ("draught_aft", mean + half)):
                self._fill(whole, name, np.where(end > 0, end, np.nan), "one draught and the trim")
        return {name: whole[name] for name in MEASURED if name in whole}

    def _fill(self, whole: dict[str, Floats], name: str, made: Floats, how: str) -> None:
        """A channel from others, wherever it was not logged itself."""
        if np.any(np.isfinite(made) & (missing := np.isnan(own := whole.get(name, made * np.nan)))):
            whole[name] = np.where(missing, made, own)
            self.account.remarks[name, "made", how] = None


def _readings(piece: Piece, time: Source) -> Piece:
    """The piece without empty rows, or a row of totals at its foot."""
    stamps = piece[time.position]
    if not pa.types.is_string(stamps.type):
        return piece
    if len(stamps) and may_be_summary(stamps[-1].as_py() or ""):
        return _readings({index: column[:-1] for index, column in piece.items()}, time)
    if (pc.min(pc.binary_length(stamps)).as_py() or 0) > 3:
        return piece
    joined = pc.binary_join_element_wise(*map(as_text, piece.values()), "")
    return {index: column.filter(pc.not_equal(joined, "")) for index, column in piece.items()}


def _combined(name: str, parts: list[Floats]) -> Floats:
    if len(parts) == 1:
        return parts[0]
    if CHANNELS[name].kind == "angle":
        degrees = np.angle(np.exp(1j * np.radians(parts)).sum(axis=0), deg=True)
        return degrees % 360 if name == "wind_angle" else degrees
    adds = CHANNELS[name].kind in ("power", "torque")
    return np.sum(parts, axis=0) / (1 if adds else len(parts))


def _suffix(file: Path) -> str:
    """That of what the file holds. A gzipped file with no other is taken for text."""
    name = Path(file.name.lower())
    return (Path(name.stem).suffix or ".txt") if name.suffix == ".gz" else name.suffix


def _find_files(path: str | PathLike[str]) -> list[Path]:
    """The file at `path`, or the logs in that folder and below it."""
    if not (isinstance(path, str | PathLike) and Path(path).expanduser().is_dir()):
        return [checked_file(path, MAX_BYTES)]
    folder = Path(path).expanduser()
    files = [
        file
        for file in sorted(folder.rglob("*"))
        if _suffix(file) in _SUFFIXES | _ARCHIVES
        and file.is_file()
        and not any(part.startswith((".", "~$")) for part in file.relative_to(folder).parts)
    ]
    if not files:
        raise ValueError(f"{folder} holds no file ending in {', '.join(sorted(_SUFFIXES))}")
    size = sum(file.stat().st_size for file in files)
    if size > MAX_BYTES:
        raise ValueError(
            f"{folder} holds {size / MEGABYTE:,.0f} MB of logs, above the limit of"
            f" {MAX_BYTES / MEGABYTE:,g} MB; read it in parts"
        )
    return files
