#!/usr/bin/env python3
"""Writes the Python, Fortran and Rust declarations of the C API from its headers.

    capi/bindings/generate.py            rewrites the generated files
    capi/bindings/generate.py --check    fails if one of them is stale

C does not say whether a pointer is to one value or to an array, so the bindings go by these rules.

- A pointer to const numbers is an array that is read.
- A writable `double*` is an array, unless its name ends in cost, value, norm, distance, violation, slope, error, lambda
  or rho.
- A writable `int64_t*` or `int32_t*` is one output, unless its name ends in indices, starts or entries, or the next
  parameter is `capacity`.
- To overrule either, put a comment after the name: `double* radius /* one */`, or `int64_t* order /* array */`.

In Python the caller passes the arrays, and the single outputs are returned. In Fortran a callback's argument is
optional if its header says "`name` is NULL" or "`name` may be NULL".
"""

import sys
from pathlib import Path

sys.dont_write_bytecode = True

import headers  # noqa: E402
import to_fortran  # noqa: E402
import to_python  # noqa: E402
import to_rust  # noqa: E402

TOP = Path(__file__).resolve().parents[2]
WRITERS = {
    "capi/python/rmopt/_declarations.py": to_python.write,
    "include/rmopt/rmopt.f90": to_fortran.write,
    "include/rmopt/rmopt.rs": to_rust.write,
}


def main(arguments: list[str]) -> None:
    if arguments not in ([], ["--check"]):
        sys.exit(__doc__)
    try:
        api = headers.read(TOP / "include" / "rmopt")
    except headers.DeclarationError as error:
        sys.exit(f"{sys.argv[0]}: {error}")
    texts = {TOP / path: write(api) for path, write in WRITERS.items()}
    stale = [path for path, text in texts.items() if not path.exists() or path.read_text() != text]
    if stale and arguments:
        sys.exit(f"run capi/bindings/generate.py, because these files are stale: {', '.join(map(str, stale))}")
    for path in stale:
        path.write_text(texts[path])


if __name__ == "__main__":
    main(sys.argv[1:])
