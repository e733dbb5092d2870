"""pyproject.toml, constraints.txt and environment.yml say the same thing."""

import re
import subprocess
import sys
import tomllib

import yaml
from packaging.requirements import Requirement
from packaging.specifiers import SpecifierSet
from packaging.utils import canonicalize_name

from pages import ROOT


def read(name):
    return (ROOT / name).read_text(encoding="utf-8")


PROJECT = tomllib.loads(read("pyproject.toml"))["project"]
EXTRAS = PROJECT["optional-dependencies"]
PINS = read("constraints.txt").splitlines()


def test_every_constraint_is_an_exact_version_without_an_address():
    assert [pin for pin in PINS if not re.fullmatch(r"[\w.-]+==[\w.]+", pin)] == []


def test_every_requirement_is_pinned_within_its_range():
    versions = {canonicalize_name(name): version for name, version in (p.split("==") for p in PINS)}
    for group in [PROJECT["dependencies"], *EXTRAS.values()]:
        for requirement in map(Requirement, group):
            if requirement.name != PROJECT["name"]:
                assert versions[canonicalize_name(requirement.name)] in requirement.specifier


def test_the_conda_environment_installs_what_make_does():
    environment = yaml.safe_load(read("environment.yml"))
    python, pip, packages = environment["dependencies"]
    (extra,) = re.findall(r"\.installed:.*\n.* -e '\.\[(\w+)\]'", read("Makefile"))
    assert environment["name"] == PROJECT["name"]
    assert set(Requirement(python).specifier) >= set(SpecifierSet(PROJECT["requires-python"]))
    assert pip == "pip"
    assert packages == {"pip": ["-c constraints.txt", f"-e .[{extra}]"]}
    assert extra in EXTRAS


def test_importing_the_library_loads_no_heavy_package():
    script = "import sys, unreliable_queues; print(*sys.modules)"
    loaded = subprocess.check_output([sys.executable, "-c", script], text=True).split()
    assert not {"matplotlib", "numba", "pandas", "sympy"} & set(loaded)
