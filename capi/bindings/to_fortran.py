"""Writes the Fortran 2018 module."""

import textwrap
from pathlib import Path

from headers import NOTICE, Api, Function, Parameter

_TYPES = {
    "real": "real(c_double)",
    "int": "integer(c_int64_t)",
    "code": "integer(c_int32_t)",
    "status": "integer(c_int32_t)",
    "callback": "type(c_funptr)",
}
_INTENTS = {"value": "value", "read": "intent(in)", "write": "intent(inout)", "output": "intent(out)"}


def _type(kind: str) -> str:
    return _TYPES.get(kind, "type(c_ptr)")


def _declaration(parameter: Parameter, is_optional: bool) -> str:
    optional = ", optional" * is_optional
    if parameter.type.kind == "text" and parameter.passing == "value":
        return f"character(kind=c_char), intent(in){optional} :: {parameter.name}(*)"
    if parameter.passing == "value":
        remark = f"  ! {parameter.type.name}" if parameter.type.kind == "callback" else ""
        return f"{_type(parameter.type.kind)}, value :: {parameter.name}{remark}"
    extent = "" if parameter.passing == "output" else "(*)"
    return f"{_type(parameter.type.kind)}, {_INTENTS[parameter.passing]}{optional} :: {parameter.name}{extent}"


def _interface(function: Function, is_callback: bool) -> str:
    unit = "subroutine" if function.result.kind == "void" else "function"
    result = "" if unit == "subroutine" else _type(function.result.kind) + " "
    head = f"{result}{unit} {function.name}({', '.join(each.name for each in function.parameters)}) bind(c)"
    # The library checks what it is given, so a caller may leave out any pointer.
    body = [_declaration(each, each.may_be_null or not is_callback) for each in function.parameters]
    lines = [" &\n        ".join(textwrap.wrap(head, 110)), *(f"  {line}" for line in ["import", *body]), f"end {unit}"]
    return "".join(f"    {line}\n" for line in lines)


def _constants(api: Api) -> str:
    # Fortran ignores case, so a constant can clash with a function.
    taken = {function.name for function in api.functions}
    return "".join(
        f"  integer(c_int32_t), parameter :: {name.lower()}{'_code' * (name.lower() in taken)} = {value}\n"
        for name, value in api.constants.items()
    )


def write(api: Api) -> str:
    template = Path(__file__).with_name("module.f90.in").read_text()
    return template.format(
        notice=NOTICE,
        constants=_constants(api),
        callbacks="\n".join(_interface(each, True) for each in api.callbacks),
        functions="\n".join(_interface(each, False) for each in api.functions),
    )
