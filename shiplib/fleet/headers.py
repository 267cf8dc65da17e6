"""Find a log's header, and tell from it which column holds which channel, in which unit."""

import difflib
import re
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from functools import lru_cache
from typing import NamedTuple

from shiplib._tabular import Row
from shiplib.fleet.channels import CHANNELS, LABELS, UNIT_EXAMPLES, UNITS, unit_key

Choice = str | int | Sequence[str | int]
_BRACKETS = re.compile(r"[\[({]([^\])}]*)[\])}]")
_LETTER = re.compile(r"[^\W\d]")
_FILLER = {"ship", "ships", "vessel", "avg", "average", "mean", "actual", "measured", "in", "at"}
_ZONES = {"utc", "gmt", "z", "local", "lt"}


class NotALogError(ValueError):
    """A file has no rows, or no header with a time in it."""


class Guess(NamedTuple):
    """A channel that a header may name. A lower `rank` is a surer match."""

    channel: str
    rank: int
    unit: str | None


class Source(NamedTuple):
    """A column in use, and what turns its numbers into the channel's unit."""

    position: int
    header: str
    unit: str = ""
    factor: float = 1.0
    offset: float = 0.0


@dataclass
class Layout:
    """The columns of one file. `assumed` holds what the header left open."""

    sources: dict[str, list[Source]] = field(default_factory=dict)
    assumed: list[str] = field(default_factory=list)
    unused: list[str] = field(default_factory=list)


def _words(text: str) -> list[str]:
    spaced = re.sub(r"(?<=[a-z]{2})(?=[A-Z])", " ", text)
    return [key for word in re.split(r"[^\w°º%]+|_", spaced) if (key := unit_key(word))]


def _rank(patterns: tuple[str, ...], words: list[str]) -> int | None:
    spellings = {"".join(words), "".join(word for word in words if word not in _FILLER)}
    matches = (any(re.fullmatch(p, spelling) for spelling in spellings) for p in patterns)
    return next((rank for rank, match in enumerate(matches) if match), None)


@lru_cache(maxsize=4096)
def _guess(header: str) -> Guess | None:
    if len(header) > 200 or not re.search("[A-Za-z]", header) or re.match(r"\d+[-/.:]\w", header):
        return None
    bare = _words(_BRACKETS.sub(" ", header))
    unzoned = [word for word in bare if word not in _ZONES] or ["time"] * bool(bare)
    for label, patterns in LABELS.items():
        if (rank := _rank(patterns, unzoned)) is not None:
            local = bool({"local", "lt"} & set(_words(header)))
            return Guess(label, rank + 2 * local, None)
    if "true" in _words(header):
        return None
    for name, channel in CHANNELS.items():
        for words, unit in _name_and_unit(header, channel.kind):
            if (rank := _rank(channel.names, words)) is not None:
                foreign = unit is not None and unit_key(unit) not in UNITS[channel.kind]
                return Guess(name, rank + 2 * foreign, unit)
    return None


def _name_and_unit(header: str, kind: str) -> list[tuple[list[str], str | None]]:
    """The ways to part a header into a name and a unit, the likeliest first."""
    brackets = list(_BRACKETS.finditer(header))
    parts: list[tuple[list[str], str | None]] = [
        (_words(header[: match.start()] + " " + header[match.end() :]), match[1].strip())
        for match in reversed(brackets)
    ]
    known = [part for part in parts if unit_key(part[1] or "") in UNITS[kind]]
    words = _words(header)
    endings = [(words[:-n], "".join(words[-n:])) for n in (3, 2, 1) if len(words) > n]
    known = known or [part for part in endings if part[1] in UNITS[kind]]
    # A bracket that is no unit may belong to the name, as in "Draught (fore)".
    unknown = [(words, unit if unit_key(unit or "") else None) for words, unit in parts]
    return [*known, (words, None), *unknown]


def _stated_unit(header: str, channel: str) -> str | None:
    kind, guess = CHANNELS[channel].kind, _guess(header)
    if kind == "revolutions" and "rpm" in header.lower():
        return "rpm"
    if guess and guess.channel == channel:
        return guess.unit
    return next((unit for _, unit in _name_and_unit(header, kind) if unit), None)


def _plain(header: str) -> str:
    return " ".join(header.casefold().strip("'\" ").split())


def _listed(choice: Choice) -> list[str | int]:
    return [choice] if isinstance(choice, str | int) else list(choice)


def find_header(rows: list[Row], columns: Mapping[str, Choice]) -> tuple[list[str], int]:
    """The column names, with any row of units joined on, and the index of the first data row."""
    chosen = {_plain(str(name)) for choice in columns.values() for name in _listed(choice)}

    words = filter(_LETTER.search, set().union(*(row.cells for row in rows)))
    telling = {cell for cell in words if _plain(cell) in chosen or _guess(cell) is not None}

    def score(row: Row) -> int:
        return sum(map(telling.__contains__, row.cells))

    at = max(range(len(rows)), key=lambda i: score(rows[i]))
    if score(rows[at]) == 0:
        at = max(range(len(rows)), key=lambda i: len(rows[i].cells))
    names = rows[at].cells
    below = rows[at + 1].cells if at + 1 < len(rows) else []
    units = sum(any(unit_key(cell) in known for known in UNITS.values()) for cell in below)
    if units == 0 or any(re.match(r"[-+]?\d+([-.,/]\d|$)", cell) for cell in below):
        return names, at + 1
    below = [cell.strip("[]()") for cell in below] + [""] * len(names)
    return [_with_unit(name, unit) for name, unit in zip(names, below, strict=False)], at + 2


def _with_unit(name: str, unit: str) -> str:
    guess = _guess(name)
    said = unit_key(guess.unit or "") if guess else ""
    return name if unit_key(unit) in ("", said) else f"{name} [{unit}]"


def lay_out(
    file: str,
    names: list[str],
    sample: list[list[str]],
    columns: Mapping[str, Choice],
    units: Mapping[str, str],
) -> Layout:
    """Match `names` to channels. `sample` holds some rows, to compare rival columns."""
    found = {
        channel: [_index(file, names, channel, name) for name in _listed(choice)]
        for channel, choice in columns.items()
        if choice is not None
    }
    taken = {index for indices in found.values() for index in indices}
    guesses = {
        i: guess for i, name in enumerate(names) if i not in taken and (guess := _guess(name))
    }
    layout = Layout()
    for channel in (*LABELS, *CHANNELS):
        needless = {"date": "time" in columns, "shaft_torque": "shaft_power" in found}
        rivals = {i: guess.rank for i, guess in guesses.items() if guess.channel == channel}
        if channel in columns or not rivals or needless.get(channel):
            continue
        best = [i for i, rank in rivals.items() if rank == min(rivals.values())]
        if channel != "ship" and len(best) > 1:
            _refuse_rivals(file, names, sample, channel, best)
        found[channel] = best[:1]
        if channel.startswith("wind") and rivals[best[0]] % 2:
            layout.assumed.append(f"{names[best[0]]!r} is relative to the ship, not true")
    _settle_time(file, names, sample, found)
    for channel, indices in found.items():
        layout.sources[channel] = [_source(file, names, i, channel, units, layout) for i in indices]
    used = {index for indices in found.values() for index in indices}
    layout.unused = [name for index, name in enumerate(names) if name and index not in used]
    if not set(found) & set(CHANNELS):
        raise NotALogError(
            f"{file}: no speed, power or other channel was recognised among {_quoted(names)};"
            " name them, as in columns={'speed_through_water': 'V1'}"
        )
    return layout


def _column(sample: list[list[str]], index: int) -> list[str]:
    return [cells[index] if index < len(cells) else "" for cells in sample]


def _quoted(names: Sequence[str]) -> str:
    return ", ".join(f"{name!r:.40}" for name in names[:30]) + " …" * (len(names) > 30)


def _index(file: str, names: list[str], channel: str, wanted: str | int) -> int:
    if isinstance(wanted, int):
        if 1 <= wanted <= len(names):
            return wanted - 1
        raise ValueError(f"{file}: {channel} is column {wanted}, but there are 1 to {len(names)}")
    for spelling in (str, _plain, lambda name: _plain(_BRACKETS.sub("", name))):
        hits = [i for i, name in enumerate(names) if spelling(name) in (wanted, _plain(wanted))]
        if len(hits) == 1:
            return hits[0]
        if hits:
            raise ValueError(
                f"{file}: {len(hits)} columns are called {wanted!r}; choose one by its position,"
                f" as in columns={{{channel!r}: {hits[0] + 1}}}"
            )
    near = difflib.get_close_matches(wanted, names, 1)
    hint = f"did you mean {near[0]!r}?" if near else f"it has {_quoted(names)}"
    raise NotALogError(f"{file} has no column {wanted!r} for {channel}; {hint}")


def _refuse_rivals(
    file: str, names: list[str], sample: list[list[str]], channel: str, rivals: list[int]
) -> None:
    copies = {(_plain(names[i]), *_column(sample, i)) for i in rivals}
    if len(copies) > 1:
        listed = " and ".join(f"{names[i]!r} (column {i + 1})" for i in rivals)
        both = ", or list both shafts to add them" if channel == "shaft_power" else ""
        key = "time" if channel == "date" else channel
        raise ValueError(
            f"{file}: {listed} could each be {channel}; choose by name or position,"
            f" as in columns={{{key!r}: {rivals[0] + 1}}}{both}"
        )


def _settle_time(
    file: str, names: list[str], sample: list[list[str]], found: dict[str, list[int]]
) -> None:
    """Leave in `found` one column for the time, or a date and a clock in that order."""
    date = found.pop("date", [])

    def mostly(index: int, pattern: str) -> bool:
        cells = [cell for cell in _column(sample, index) if cell]
        return 2 * sum(bool(re.match(pattern, cell)) for cell in cells) > len(cells)

    if date and ("time" not in found or mostly(found["time"][0], r"\d\d?(:\d\d|\.\d\d\.\d\d$)")):
        found["time"] = date + found.get("time", [])
    if "time" not in found:
        stamp = r"\d{1,4}[-/.]\w{1,3}[-/.]\d{1,4}[ T]\d\d?:\d\d"
        found["time"] = [i for i in range(len(names)) if mostly(i, stamp)]
        if len(found["time"]) != 1:
            raise NotALogError(
                f"{file}: no time column was recognised among {_quoted(names)}; name it, as in"
                " columns={'time': 'Logged'}, and check that the file has a header"
            )


def _source(
    file: str, names: list[str], index: int, channel: str, units: Mapping[str, str], layout: Layout
) -> Source:
    header = names[index]
    if channel not in CHANNELS:
        return Source(index, header)
    kind, stated = CHANNELS[channel].kind, _stated_unit(header, channel)
    unit = units.get(channel, stated)
    if unit is None:
        unit = CHANNELS[channel].usual_unit
        layout.assumed.append(f"{header!r} is in {unit}")
    if unit_key(unit) not in UNITS[kind]:
        raise ValueError(
            f"{file}: {header!r} is in {unit!r}, which is not a unit known for {channel}"
            f" ({UNIT_EXAMPLES[kind]}); give one with units={{{channel!r}: ...}}, or leave the"
            f" column out with columns={{{channel!r}: None}}"
        )
    scale = UNITS[kind][unit_key(unit)]
    if UNITS[kind].get(unit_key(stated or ""), scale) != scale:
        layout.assumed.append(f"{header!r} is in {unit}, as units= says against its header")
    return Source(index, header, unit, *scale)
