"""The package has all of the C API, with the right types."""

import inspect
import re
import subprocess
import sys
from pathlib import Path

import rmopt
from rmopt import _library
from rmopt._signatures import FUNCTIONS

PACKAGE = Path(rmopt.__file__).parent
SOURCE = "".join(path.read_text() for path in PACKAGE.rglob("*.py") if path.name != "_declarations.py")


def test_every_exported_function_has_a_counterpart():
    listing = subprocess.check_output(["nm", "-D", "--defined-only", _library.PATH], text=True)
    exported = set(re.findall(r" rmopt_(\w+)", listing))
    used = set(re.findall(r"\b_?lib\.(\w+)", SOURCE))
    for kind in re.findall(r'(?:Handle\(|_kind = )"(\w+)"', SOURCE):
        used |= {f"{kind}_destroy", f"{kind}_keep_alive"}
    assert exported == set(FUNCTIONS)
    assert exported == used


def test_the_generated_bindings_are_up_to_date():
    subprocess.run([sys.executable, Path(__file__).parents[2] / "capi/bindings/generate.py", "--check"], check=True)


def test_every_status_has_its_exception():
    statuses = {_library.lib.status_name(number) for number in range(1, 100)} - {"unknown"}
    assert statuses == set(rmopt.errors.BY_STATUS_NAME)


def test_every_manifold_is_exported():
    def descendants(base):
        return {each for child in base.__subclasses__() for each in (child, *descendants(child))}

    paths = {each.__name__: f"{each.__module__}.{each.__name__}" for each in descendants(rmopt.Manifold)}
    assert {name for name, path in paths.items() if "._" not in path} <= set(rmopt.__all__)


def test_the_catalogue_describes_algorithms_options_and_statistics():
    assert "lbfgs" in rmopt.catalogue.algorithms()
    assert rmopt.catalogue.options("lbfgs")["memory"].type is int
    assert "radius" in rmopt.catalogue.statistics("trust_region")
    assert rmopt.catalogue.kernel_set() in ("avx512", "avx2", "baseline")


def test_no_option_is_hidden_by_a_parameter():
    parameters = {*inspect.signature(rmopt.minimize).parameters, *inspect.signature(rmopt.Solver).parameters}
    for algorithm in rmopt.catalogue.algorithms():
        assert not parameters & set(rmopt.catalogue.options(algorithm)), algorithm
