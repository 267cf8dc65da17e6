import os
import shutil
import subprocess
from pathlib import Path

import pytest
from hypothesis import settings

settings.register_profile("seeded", derandomize=True, max_examples=40, deadline=None, database=None)
settings.load_profile("seeded")

ROOT = Path(__file__).parents[1]


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    """A file's tests share a worker, and so do all that read the site, which is built once."""
    for item in items:
        reads_site = "site" in getattr(item, "fixturenames", ())
        item.add_marker(pytest.mark.xdist_group("site" if reads_site else item.path.stem))
        if reads_site:
            item.add_marker(pytest.mark.book)
        if item.get_closest_marker("weekly") and not os.environ.get("SHIPLIB_ALL"):
            item.add_marker(pytest.mark.skip(reason="a long case; SHIPLIB_ALL=1 runs it"))


@pytest.fixture(scope="session")
def sample():
    """The seed of the checks that are drawn by the commit, or None if SHIPLIB_ALL asks for all."""
    if os.environ.get("SHIPLIB_ALL"):
        return None
    head = ["git", "rev-parse", "HEAD"]
    found = shutil.which("git") and subprocess.run(head, cwd=ROOT, capture_output=True, text=True)
    return (found and found.stdout.strip()) or "no commit"


@pytest.fixture(scope="session")
def shared():
    """Public hulls, tank results and reference values, kept beside the checkout."""
    folder = ROOT.parent / "shared"
    if not folder.is_dir():
        pytest.skip("needs the public reference data in ../shared")
    return folder


def require_tool(*names):
    """The path of the first of `names` that is installed. Only outside CI may a test go without."""
    if found := next(filter(None, map(shutil.which, names)), None):
        return found
    (pytest.fail if os.environ.get("CI") else pytest.skip)(f"needs {names[0]} on the PATH")


@pytest.fixture(scope="session")
def chromium():
    return require_tool("chromium", "chromium-browser", "google-chrome", "chrome")


@pytest.fixture(scope="session")
def firefox():
    return require_tool("firefox-esr", "firefox")


@pytest.fixture(scope="session")
def latex():
    return require_tool("xelatex") and require_tool("latexmk")


@pytest.fixture(scope="session")
def openfoam():
    from shiplib.files.foam.installation import MissingSolverError, openfoam

    try:
        return openfoam()
    except MissingSolverError as reason:
        (pytest.fail if os.environ.get("CI") else pytest.skip)(str(reason))


@pytest.fixture
def unfinished(tmp_path, monkeypatch):
    """The folder of interrupted designs, moved out of the user's own cache."""
    from shiplib.files import checkpoints

    monkeypatch.setattr(checkpoints, "user_cache_path", lambda _: tmp_path / "cache")
    return checkpoints.usual_folder()
