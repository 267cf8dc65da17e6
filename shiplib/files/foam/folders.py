"""Where a case is run, and where it is kept."""

import json
import os
import re
import shutil
import tempfile
from pathlib import Path

_MANIFEST = "made-by-shiplib.json"


def scratch() -> Path:
    """A new folder whose path OpenFOAM can take: it drops spaces and quotes from a name."""
    usual = tempfile.gettempdir()
    plain = re.fullmatch(r"[\w/.+-]+", usual, re.ASCII)
    return Path(tempfile.mkdtemp(prefix="shiplib-", dir=usual if plain else "/tmp"))


def check_free(folder: Path) -> None:
    """Refuse a place that holds anything but a case of ours, just as we left it."""
    if not os.path.lexists(folder):
        nearest = next(parent for parent in folder.parents if parent.exists())
        if not (nearest.is_dir() and os.access(nearest, os.W_OK)):
            raise ValueError(f"keep is {folder}, but no folder can be made in {nearest}")
        return
    if not folder.is_dir():
        raise FileExistsError(f"keep is {folder}, which is a file; name a new folder")
    if not any(folder.iterdir()):
        return
    try:
        made = json.loads((folder / _MANIFEST).read_text(encoding="utf-8"))
    except (OSError, ValueError):
        raise FileExistsError(
            f"keep is {folder}, which holds files that shiplib did not make; name a new folder"
        ) from None
    if made != _contents(folder):
        raise FileExistsError(
            f"keep is {folder}, a case that has been changed since it was made; name a new folder"
        )


def keep_case(case: Path, folder: Path) -> None:
    """Move `case` to `folder`, less the pieces that it was split into."""
    try:
        check_free(folder)
    except (ValueError, OSError) as fault:
        raise type(fault)(f"{fault}. The case is in {case}") from None
    folder.mkdir(parents=True, exist_ok=True)
    for old in folder.iterdir():
        shutil.rmtree(old) if old.is_dir() else old.unlink()
    for part in case.iterdir():
        if not part.name.startswith("processor"):
            shutil.move(part, folder / part.name)
    (folder / _MANIFEST).write_text(json.dumps(_contents(folder)), encoding="utf-8")


def _contents(folder: Path) -> dict[str, list[int]]:
    found = {str(path.relative_to(folder)): path for path in folder.rglob("*")}
    return {
        name: [] if path.is_dir() else [path.lstat().st_size, path.lstat().st_mtime_ns]
        for name, path in found.items()
        if name != _MANIFEST
    }
