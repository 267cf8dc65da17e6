"""The project's own shape: its pins, its layers and its public interface."""

import ast
import inspect
import re
import runpy
import subprocess
import sys
import tomllib
from graphlib import TopologicalSorter
from importlib import import_module
from pathlib import Path

import nbformat
import pytest
import yaml
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

import shiplib
from shiplib._kinds import own_kinds
from shiplib._released import MOVED
from shiplib.geometry import parent_hull

ROOT = Path(__file__).parents[1]
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
LAYERS = (
    (
        *("_checks", "_kinds", "_result", "_lazy", "_progress", "_recordable", "_threads"),
        *("ship", "water", "ledger"),
    ),
    *[(name,) for name in ("empirical", "geometry", "waves", "viscous", "fleet", "design")],
    *[(name,) for name in ("files", "display", "studies", "course", "publish", "report", "cli")],
    ("__main__",),
)
RANK = {name: place for place, layer in enumerate(LAYERS) for name in layer}
# `Hull.to_csv` and its kin only hand over.
HANDOVERS = {("geometry.hull", "files.hulls.writing"), ("geometry.hull", "files.hulls.iges")}
HANDOVERS |= {("fleet.synthetic", "files.logs.writing"), ("design.resuming", "files.checkpoints")}
HANDOVERS |= {("viscous.rans.run", "files.foam.solving"), ("geometry.yard", "files.hulls.iges")}
SOURCES = {
    ".".join(path.relative_to(ROOT).with_suffix("").parts).removesuffix(".__init__"): path
    for path in (ROOT / "shiplib").rglob("*.py")
}
RELEASED = {name for name in SOURCES if name.startswith("shiplib._released")}
MODELS = ("empirical", "geometry", "waves", "waves.rays", "waves.panels", "fleet", "design")
MODELS += ("viscous", "files")


def test_the_conda_environment_is_in_step_with_pyproject():
    listed = yaml.safe_load((ROOT / "environment.yml").read_text(encoding="utf-8"))["dependencies"]
    assert f"python{PROJECT['requires-python']}" in listed[0]
    pip = listed[-1]["pip"]
    assert pip[:2] == ["--constraint constraints.txt", "--editable ."]
    assert pip[2:] == PROJECT["dependencies"]


def test_every_dependency_is_pinned_within_its_range():
    lines = (ROOT / "constraints.txt").read_text(encoding="utf-8").split()
    if not lines:
        pytest.skip("the pins were dropped, to try the newest versions")
    pins = {canonicalize_name(name): pin for name, pin in (line.split("==") for line in lines)}
    extras = [name for group in PROJECT["optional-dependencies"].values() for name in group]
    for needed in map(Requirement, PROJECT["dependencies"] + extras):
        assert needed.name == "shiplib" or pins[canonicalize_name(needed.name)] in needed.specifier


@pytest.mark.parametrize("package", MODELS)
def test_each_public_function_is_documented_with_an_example(package):
    module = import_module(f"shiplib.{package}")
    functions = filter(inspect.isfunction, (getattr(module, name) for name in module.__all__))
    assert [
        f.__name__ for f in functions if not all(s in f.__doc__ for s in ("Parameters", ">>>"))
    ] == []


def imports_of(code):
    """Every module that some code imports, inside functions and for annotations too."""
    for node in ast.walk(ast.parse(code)):
        if isinstance(node, ast.ImportFrom):
            for alias in node.names:
                inner = f"{node.module}.{alias.name}"
                yield (
                    inner
                    if inner in SOURCES or inner.removeprefix("shiplib.") in MOVED
                    else node.module
                )
        elif isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)


IMPORTS = {
    name: set(imports_of(path.read_text(encoding="utf-8"))) for name, path in SOURCES.items()
}


def layer_of(module):
    return RANK.get([*module.split("."), ""][1])


def test_imports_run_one_way():
    for module in IMPORTS.keys() - {"shiplib", *RELEASED}:
        for other in IMPORTS[module] & SOURCES.keys() - {"shiplib"}:
            pair = module.removeprefix("shiplib."), other.removeprefix("shiplib.")
            assert layer_of(other) <= layer_of(module) or pair in HANDOVERS, pair


def test_no_files_import_each_other_in_a_circle():
    order = list(TopologicalSorter(IMPORTS).static_order())
    assert order.index("shiplib.geometry.surface") < order.index("shiplib.geometry.hull")


def test_models_neither_plot_nor_print_nor_open_files():
    for module in SOURCES.keys() - RELEASED:
        path = SOURCES[module]
        if (layer_of(module) or 0) < RANK["display"]:
            libraries = {name.partition(".")[0] for name in IMPORTS[module]}
            assert not libraries & {"matplotlib", "plotly", "IPython"}, module
        if (layer_of(module) or 0) < RANK["files"]:
            calls = (
                n.func for n in ast.walk(ast.parse(path.read_bytes())) if isinstance(n, ast.Call)
            )
            names = {getattr(call, "id", None) or getattr(call, "attr", "") for call in calls}
            assert not any(
                re.match(r"print$|open$|(read|write)_(text|bytes|csv)", n) for n in names
            ), module


def test_importing_the_package_loads_no_plotting_library_or_compiler():
    code = "import sys, shiplib; shiplib.holtrop, shiplib.read_hull; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", code], text=True).split()
    assert not {"matplotlib", "plotly", "numba", "pandas"} & set(loaded)


CORE = """
import sys
from importlib.metadata import packages_distributions

# With what those four need themselves.
kept = "shiplib numpy scipy pandas matplotlib python-dateutil six pytz tzdata contourpy cycler"
kept += " fonttools kiwisolver packaging pillow pyparsing"
for module, owners in packages_distributions().items():
    if not {owner.lower() for owner in owners} & set(kept.split()):
        sys.modules.setdefault(module, None)

import shiplib as sl
from shiplib.course import check
from shiplib.geometry import wigley_hull
from shiplib.waves import kelvin_crest

hull = wigley_hull().with_bulb(sl.Bulb(length=4, breadth=2, height=3, area=6))
assert sl.holtrop(hull.particulars(), 8).to_frame().total[0] > sl.michell(hull, 8).wave_resistance
assert not check("why-bulbs", 1, 1234.5)._repr_html_().startswith("Correct")
"""


def test_the_core_needs_only_numpy_scipy_pandas_and_matplotlib():
    subprocess.run([sys.executable, "-c", CORE], check=True, cwd=ROOT)


@pytest.mark.parametrize("package", MODELS)
def test_each_public_function_can_name_an_argument_of_the_wrong_kind(package):
    module = import_module(f"shiplib.{package}")
    functions = filter(inspect.isfunction, (getattr(module, name) for name in module.__all__))
    assert [f for f in functions if any(own_kinds(f)) and "names_wrong_kinds" not in vars(f)] == []


@pytest.mark.filterwarnings("ignore::shiplib.RangeWarning")
@pytest.mark.parametrize("method", ["michell", "panel_flow", "holtrop", "hollenbach", "harvald"])
def test_a_density_for_the_water_or_a_hull_for_a_ship_is_named(method):
    hull = parent_hull(length=150, beam=24, draught=8.5, block_coefficient=0.62)
    right, wrong = (hull.particulars(), hull)[:: 1 if method.startswith("h") else -1]
    with pytest.raises(ValueError, match=r"water is 1025, but must be a Water, as in Water\("):
        getattr(shiplib, method)(right, 10, water=1025)
    with pytest.raises(ValueError, match=r"read_hull|\.particulars"):
        getattr(shiplib, method)(wrong, 10)


def test_the_methods_agree_on_their_names():
    hull = parent_hull(length=100, beam=10, draught=5, block_coefficient=0.55)
    results = shiplib.holtrop(hull.particulars(), 9), shiplib.michell(hull, 9)
    for found in (*results, shiplib.panel_flow(hull, 9)):
        assert found.froude == pytest.approx(9 / 981**0.5, rel=0.02) and found.wave_resistance > 0


def test_neither_the_package_nor_the_book_uses_a_path_that_has_moved():
    assert {name for name, used in IMPORTS.items() if used & RELEASED} - RELEASED == {"shiplib"}
    used = set().union(*IMPORTS.values())
    for path in ROOT.glob("notebooks/*.ipynb"):
        cells = nbformat.read(path, as_version=4).cells
        used.update(*(imports_of(cell.source) for cell in cells if cell.cell_type == "code"))
    assert {name for name in used if name.startswith("shiplib")} <= SOURCES.keys()


@pytest.mark.parametrize("path", sorted(ROOT.glob("notebooks/*.ipynb")), ids=lambda path: path.stem)
def test_a_chapter_imports_only_public_names_and_studies(path):
    api = (ROOT / "book" / "api.md").read_text(encoding="utf-8")
    public = re.findall(r"generated: api (\S+)", api)
    cells = nbformat.read(path, as_version=4).cells
    # A reader's copy leaves out the cells that only check the text.
    cells = [cell for cell in cells if "remove-cell" not in cell.metadata.get("tags", ())]
    kept = [cell.source for cell in cells if cell.cell_type == "code"]
    for node in ast.walk(ast.parse("\n".join(kept))):
        if isinstance(node, ast.Import):
            assert not [alias.name for alias in node.names if alias.name.startswith("shiplib.")]
        elif isinstance(node, ast.ImportFrom) and re.match(r"shiplib(?!\.studies)", node.module):
            assert node.module in public
            names = {a.name for a in node.names if f"{node.module}.{a.name}" not in public}
            assert names <= set(import_module(node.module).__all__)


def test_every_study_is_laid_out_under_the_same_names():
    inside = {name.split(".")[3] for name in SOURCES if re.match(r"shiplib\.studies\.\w+\.", name)}
    assert inside == {"printed", "lines", "analysis", "figures", "ledger"}


def test_set_up_takes_the_pins_where_they_have_wheels_and_otherwise_copes_or_says_why():
    options = runpy.run_path(str(ROOT / "install.py"))["pip_options"]
    for system in ("linux-x86_64", "linux-aarch64", "win-amd64", "macosx-arm64"):
        assert options((3, 14), system)[0] == "--constraint"
        assert options((3, 15), system) == ["--prefer-binary"]
    assert options((3, 13), "macosx-x86_64") == ["--prefer-binary", "numba<0.63"]
    for *machine, reason in (
        ((3, 10), "linux-x86_64", "3.11 or later"),
        ((3, 14), "macosx-x86_64", "Intel Mac"),
        ((3, 9), "macosx-arm64", "PYTHON=python3.13"),
        ((3, 12), "macosx-arm64", "", "11.7", "macOS 12"),
        ((3, 12), "win-arm64", "x64"),
        ((3, 12), "linux-x86_64", "2.17", "glibc 2.28"),
    ):
        with pytest.raises(SystemExit, match=reason):
            options(*machine)
