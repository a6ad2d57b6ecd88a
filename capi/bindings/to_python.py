"""Writes the declarations that the Python package parses in rmopt/_signatures.py."""

import itertools
import textwrap

from headers import NOTICE, Api, Function, Parameter

_HEAD = f'''"""The C API, without the prefixes `rmopt_` and `RMOPT_`.

{NOTICE}

A parameter is a kind and a name. `out` marks a pointer to one result, and `[]` an array.
"""
'''


def _parameter(parameter: Parameter) -> str:
    kind = parameter.type.kind + "[]" * (parameter.passing in ("read", "write"))
    return "out " * (parameter.passing == "output") + f"{kind} {parameter.name}"


def _declaration(function: Function) -> str:
    parameters = ", ".join(map(_parameter, function.parameters))
    line = f"{function.name.removeprefix('rmopt_')}({parameters}) -> {function.result.kind};"
    return textwrap.fill(line, 120, subsequent_indent="    ", break_on_hyphens=False) + "\n"


def _declarations(functions: list[Function]) -> str:
    groups = itertools.groupby(functions, lambda each: each.header)
    return '"""\n' + "\n".join("".join(map(_declaration, group)) for _, group in groups) + '"""\n'


def write(api: Api) -> str:
    constants = "".join(f"{name.removeprefix('RMOPT_')} = {value}\n" for name, value in api.constants.items())
    callbacks, functions = _declarations(api.callbacks), _declarations(api.functions)
    return f"{_HEAD}\n{constants}\nCALLBACKS = {callbacks}\nFUNCTIONS = {functions}"
