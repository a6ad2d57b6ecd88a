"""The package has all of the C API, with the right types."""

import inspect
import re
import subprocess
from pathlib import Path

import rmopt
from rmopt import _library
from rmopt._signatures import CALLBACKS, FUNCTIONS

PACKAGE = Path(rmopt.__file__).parent
SOURCE = "".join(path.read_text() for path in PACKAGE.rglob("*.py") if path.name != "_declarations.py")
HEADERS = "".join(path.read_text() for path in (Path(__file__).parents[2] / "include").rglob("*.h"))

C_TYPES = {
    "int": "int64_t",
    "code": "int32_t",
    "real": "double",
    "text": "char*",
    "texts": "char**",
    "reals": "double*",
    "buffer": "double*",
    "ints": "int64_t*",
    "arrays": "double**",
    "user": "void*",
    "key": "void*",
    "void": "void",
    "manifolds": "rmopt_manifold**",
    "geometry_fns": "rmopt_geometry_fn*",
}


def c_type(kind):
    return C_TYPES.get(kind, f"rmopt_{kind}" + ("" if kind.endswith("_fn") else "*"))


def plain(text):
    return re.sub(r"\bconst\b|\s", "", text).replace("rmopt_status", "int32_t")


def test_every_exported_function_has_a_counterpart():
    listing = subprocess.check_output(["nm", "-D", "--defined-only", _library.PATH], text=True)
    exported = set(re.findall(r" rmopt_(\w+)", listing))
    used = set(re.findall(r"\b_?lib\.(\w+)", SOURCE))
    for kind in re.findall(r'(?:Handle\(|_kind = )"(\w+)"', SOURCE):
        used |= {f"{kind}_destroy", f"{kind}_keep_alive"}
    assert exported == set(FUNCTIONS)
    assert exported == used


def test_declarations_have_the_types_of_the_headers():
    functions = re.findall(r"RMOPT_API ([\w *]+?) ?rmopt_(\w+)\(([^)]*)\);", HEADERS)
    callbacks = re.findall(r"typedef (\w+) \(\*rmopt_(\w+)\)\(([^)]*)\);", HEADERS)
    for found, declared in ((functions, FUNCTIONS), (callbacks, CALLBACKS)):
        in_c = {
            name: [
                plain(result),
                *(plain(re.sub(r"\w+$", "", each)) for each in parameters.split(",") if each != "void"),
            ]
            for result, name, parameters in found
        }
        in_python = {
            name: [c_type(each.result), *(c_type(one.kind) + "*" * one.is_output for one in each.parameters)]
            for name, each in declared.items()
        }
        assert in_python == in_c


def test_every_status_has_its_exception():
    statuses = {_library.lib.status_name(number) for number in range(1, 100)} - {"unknown"}
    assert statuses == set(rmopt.errors.BY_STATUS_NAME)


def test_every_manifold_is_exported():
    def descendants(base):
        return {each for child in base.__subclasses__() for each in (child, *descendants(child))}

    assert {each.__name__ for each in descendants(rmopt.Manifold) if each.__name__[0] != "_"} <= set(rmopt.__all__)


def test_the_catalogue_describes_algorithms_options_and_statistics():
    assert "lbfgs" in rmopt.catalogue.algorithms()
    assert rmopt.catalogue.options("lbfgs")["memory"].type is int
    assert "radius" in rmopt.catalogue.statistics("trust_region")
    assert rmopt.catalogue.kernel_set() in ("avx512", "avx2", "baseline")


def test_no_option_is_hidden_by_a_parameter():
    parameters = {*inspect.signature(rmopt.minimize).parameters, *inspect.signature(rmopt.Solver).parameters}
    for algorithm in rmopt.catalogue.algorithms():
        assert not parameters & set(rmopt.catalogue.options(algorithm)), algorithm
