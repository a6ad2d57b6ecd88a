"""Writes the Rust declarations."""

from pathlib import Path

from headers import NOTICE, Api, Function, Parameter, Type

_TYPES = {
    "real": "f64",
    "int": "i64",
    "code": "i32",
    "status": "rmopt_status",
    "text": "*const c_char",
    "user": "*mut c_void",
}
_POINTERS = {"value": "", "read": "*const ", "write": "*mut ", "output": "*mut "}
# Those of Rust's keywords that C allows as names.
_KEYWORDS = (
    "abstract as async await become box crate dyn final fn gen impl in let loop macro match mod move mut override priv "
    "pub ref self super trait type typeof unsafe unsized use where yield"
)


def _type(value: Type) -> str:
    if value.kind in ("handle", "address"):
        return ("*const " if value.is_const else "*mut ") + _TYPES.get(value.name, value.name)
    return _TYPES.get(value.kind, value.name)


def _parameter(parameter: Parameter) -> str:
    name = parameter.name + "_" * (parameter.name in _KEYWORDS.split())
    return f"{name}: {_POINTERS[parameter.passing]}{_type(parameter.type)}"


def _item(before: str, function: Function, after: str, indent: str) -> str:
    parameters = list(map(_parameter, function.parameters))
    after = ("" if function.result.kind == "void" else f" -> {_type(function.result)}") + after
    line = f"{indent}{before}({', '.join(parameters)}){after}\n"
    if len(line) <= 121:
        return line
    return f"{indent}{before}(\n" + "".join(f"{indent}    {each},\n" for each in parameters) + f"{indent}){after}\n"


def write(api: Api) -> str:
    template = Path(__file__).with_name("module.rs.in").read_text()
    return template.format(
        notice=NOTICE,
        constants="".join(f"    pub const {name}: i32 = {value};\n" for name, value in api.constants.items()),
        handles="".join(f"    #[repr(C)]\n    pub struct {name}(Opaque);\n" for name in api.handles),
        callbacks="".join(
            _item(f'pub type {each.name} = Option<unsafe extern "C" fn', each, ">;", 4 * " ") for each in api.callbacks
        ),
        functions="".join(_item(f"pub fn {each.name}", each, ";", 8 * " ") for each in api.functions),
    )
