"""The project's own shape: its pins, its layers and its public interface."""

import ast
import inspect
import tomllib
from importlib import import_module
from pathlib import Path

import pytest
import yaml
from packaging.requirements import Requirement
from packaging.utils import canonicalize_name

ROOT = Path(__file__).parents[1]
PROJECT = tomllib.loads((ROOT / "pyproject.toml").read_text(encoding="utf-8"))["project"]
LAYERS = (
    ("_checks", "_result", "_numbers", "_tabular", "ship", "water", "ledger", "__init__"),
    ("empirical", "geometry"),
    ("waves", "fleet"),
    ("design",),
    ("studies",),
    ("display", "course"),
    ("publish",),
    ("report",),
    ("cli",),
    ("__main__",),
)
MODELS = ("empirical", "geometry", "waves", "waves.rays", "waves.panels", "fleet", "design")
MODELS += ("waves.boundary_layer",)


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


def imports_of(path):
    for node in ast.walk(ast.parse(path.read_text(encoding="utf-8"))):
        if isinstance(node, ast.ImportFrom):
            yield node.module
        elif isinstance(node, ast.Import):
            yield from (alias.name for alias in node.names)


def test_imports_run_one_way_and_models_do_not_plot():
    rank = {name: place for place, layer in enumerate(LAYERS) for name in layer}
    for path in (ROOT / "shiplib").rglob("*.py"):
        own = path.relative_to(ROOT / "shiplib").parts[0].removesuffix(".py")
        for module in imports_of(path):
            top, _, rest = module.partition(".")
            if top == "shiplib" and rest:
                other = rest.partition(".")[0]
                assert other == own or rank[other] < rank[own] or rank[other] == 0, (path, module)
            assert top not in ("matplotlib", "plotly") or rank[own] >= rank["display"], path


@pytest.mark.parametrize("package", MODELS)
def test_each_public_function_is_documented_with_an_example(package):
    module = import_module(f"shiplib.{package}")
    functions = filter(inspect.isfunction, (getattr(module, name) for name in module.__all__))
    assert [
        f.__name__ for f in functions if not all(s in f.__doc__ for s in ("Parameters", ">>>"))
    ] == []
