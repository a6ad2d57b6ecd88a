"""The generator reads any declaration in the conventions of the C API, and refuses the others by name."""

import runpy
from pathlib import Path

import pytest

HEADERS = runpy.run_path(str(Path(__file__).parents[2] / "capi/bindings/headers.py"))


def read(folder, declaration):
    (folder / "new.h").write_text(f"typedef struct rmopt_thing rmopt_thing;\n{declaration}\n")
    return HEADERS["read"](folder)


@pytest.mark.parametrize(
    ("parameters", "kind", "passing"),
    [
        ("const rmopt_thing* thing", "handle", "value"),
        ("rmopt_thing** out", "handle", "output"),
        ("const rmopt_thing* const* things", "handle", "read"),
        ("const rmopt_thing_fn* callbacks", "callback", "read"),
        ("const char** name", "text", "output"),
        ("const double* cost", "real", "read"),
        ("double* total_cost", "real", "output"),
        ("double* radius", "real", "write"),
        ("double* radius /* one */", "real", "output"),
        ("double* value /* array */", "real", "write"),
        ("int64_t* rows", "int", "output"),
        ("int64_t* row_indices", "int", "write"),
        ("int64_t* rows, int64_t capacity", "int", "write"),
    ],
)
def test_an_output_is_told_from_an_array(tmp_path, parameters, kind, passing):
    first = read(tmp_path, f"RMOPT_API rmopt_status rmopt_thing_use(\n    {parameters});").functions[0].parameters[0]
    assert (first.type.kind, first.passing) == (kind, passing)


@pytest.mark.parametrize("parameters", ["float x", "double", "double*** x", "void (*f)(void)"])
def test_a_declaration_outside_the_conventions_is_refused(tmp_path, parameters):
    with pytest.raises(HEADERS["DeclarationError"], match=r"new\.h"):
        read(tmp_path, f"RMOPT_API void rmopt_thing_use({parameters});")
