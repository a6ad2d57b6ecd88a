"""Reads the declarations of the C API. generate.py states the rules that tell an output from an array."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import Literal

NOTICE = "Generated from the C headers by capi/bindings/generate.py; do not edit."

#: How a parameter travels: by value, as an array that is read or written, or as a pointer to one result.
Passing = Literal["value", "read", "write", "output"]

_NUMBERS = {"double": "real", "int64_t": "int", "int32_t": "code", "rmopt_status": "code"}
# These match the function's name joined to the parameter's, because `product` and `d` do not say enough alone.
_ONE_REAL = re.compile(r"_(cost|value|norm|distance|violation|slope|error|lambda|rho|inner_product|distance_d)$")
_MANY_INTEGERS = re.compile(r"_(indices|starts|entries)$")


class DeclarationError(Exception):
    """A declaration is outside the conventions of the C API."""


@dataclass(frozen=True)
class Type:
    """The type of one value."""

    #: "real", "int", "code", "text", "user", "handle", "callback", or "address" for a pointer to numbers.
    #: A result may also be "status" or "void".
    kind: str
    #: The C name of a handle or a callback, or the kind of the numbers at an address.
    name: str = ""
    is_const: bool = False


@dataclass(frozen=True)
class Parameter:
    name: str
    type: Type
    passing: Passing
    #: Whether the library may give a callback NULL here.
    may_be_null: bool = False


@dataclass(frozen=True)
class Function:
    """A function, or the type of a callback."""

    name: str
    parameters: list[Parameter]
    result: Type
    header: str


@dataclass
class Api:
    handles: list[str]
    constants: dict[str, int] = field(default_factory=dict)
    callbacks: list[Function] = field(default_factory=list)
    functions: list[Function] = field(default_factory=list)


def _without_comments(text: str) -> str:
    text = re.sub(r"/\* (one|array) \*/", r"@\1", text)
    text = re.sub(r"/\*.*?\*/|//[^\n]*", " ", text, flags=re.DOTALL)
    return " ".join(re.sub(r"(?m)^#.*", "", text).split())


def _split_type(text: str, handles: list[str]) -> tuple[Type, list[str]]:
    """The type of one value, and the `const` and `*` that are left over, from the inside outwards."""
    words = re.findall(r"\w+|\*", text)
    is_const = words[:1] == ["const"]
    base, *rest = words[is_const:] or [""]
    if base.endswith("_fn"):
        return Type("callback", base), ["const"] * is_const + rest
    if base in _NUMBERS and rest.count("*") < 2:
        return Type(_NUMBERS[base]), ["const"] * is_const + rest
    if rest[:1] == ["*"]:
        if base in _NUMBERS:
            return Type("address", _NUMBERS[base], is_const), rest[1:]
        if base in handles:
            return Type("handle", base, is_const), rest[1:]
        if base == "void" or (base == "char" and is_const):
            return Type("user" if base == "void" else "text"), rest[1:]
    raise DeclarationError(f'the type "{text.strip()}" is not one that the C API uses')


def _is_written_array(kind: str, full_name: str, following: str) -> bool:
    if following.endswith(" capacity"):
        return True
    if kind == "real":
        return not _ONE_REAL.search(full_name)
    return kind in ("int", "code") and bool(_MANY_INTEGERS.search(full_name))


def _parameter(text: str, following: str, function: str, handles: list[str]) -> Parameter:
    match = re.fullmatch(r"(.+[ *])(\w+)(\[\])? ?(?:@(one|array))?", text)
    if not match:
        raise DeclarationError(f'the parameter "{text}" needs a type and a name')
    declared, name, brackets, mark = match.groups()
    value_type, rest = _split_type(declared + "*" * bool(brackets), handles)
    if "*" not in rest:
        return Parameter(name, value_type, "value")
    if rest.count("*") > 1:
        raise DeclarationError(f'the parameter "{text}" has too many levels of pointers')
    if rest[0] == "const":
        return Parameter(name, value_type, "read")
    if brackets or mark:
        return Parameter(name, value_type, "output" if mark == "one" else "write")
    is_array = _is_written_array(value_type.kind, f"{function}_{name}", following)
    return Parameter(name, value_type, "write" if is_array else "output")


def _result(text: str, handles: list[str]) -> Type:
    if text in ("void", "rmopt_status"):
        return Type(text.removeprefix("rmopt_"))
    value_type, rest = _split_type(text, handles)
    if rest:
        raise DeclarationError(f'"{text}" cannot be returned; use an output parameter')
    return value_type


def _functions(pattern: str, text: str, header: str, handles: list[str]) -> Iterator[Function]:
    for result, name, listed in re.findall(pattern, text):
        texts = [] if listed == "void" else [each.strip() for each in listed.split(",")]
        try:
            parameters = [
                _parameter(each, following, name, handles)
                for each, following in zip(texts, [*texts[1:], ""], strict=False)
            ]
            yield Function(name, parameters, _result(result.strip(), handles), header)
        except DeclarationError as error:
            raise DeclarationError(f"{header}: {name}: {error}") from None


def _constants(text: str, header: str) -> Iterator[tuple[str, int]]:
    for listed in re.findall(r"\benum \{(.*?)\}", text):
        for each in filter(None, map(str.strip, listed.split(","))):
            match = re.fullmatch(r"(\w+) = (-?\d+)(?: << (\d+))?", each)
            if not match:
                raise DeclarationError(f'{header}: the constant "{each}" needs its number written out')
            yield match[1], int(match[2]) << int(match[3] or 0)


def read(folder: Path) -> Api:
    """All that the headers in a folder declare."""
    paths = sorted(folder.rglob("*.h"))
    texts = {path.relative_to(folder).as_posix(): _without_comments(path.read_text()) for path in paths}
    api = Api(sorted(set(re.findall(r"typedef struct \w+ (\w+);", " ".join(texts.values())))))
    for header, text in texts.items():
        functions = list(_functions(r"RMOPT_API ([\w *]+?) ?(rmopt_\w+)\( ?([^()]*)\);", text, header, api.handles))
        if len(functions) != text.count("RMOPT_API"):
            raise DeclarationError(f"{header}: a function is not of the form RMOPT_API type rmopt_name(parameters);")
        api.functions += functions
        nullable = re.findall(r"`(\w+)`[\s*]+(?:is|may[\s*]+be)[\s*]+NULL", (folder / header).read_text())
        for callback in _functions(r"typedef ([\w *]+?) ?\(\*(\w+)\)\( ?([^()]*)\);", text, header, api.handles):
            parameters = [replace(each, may_be_null=each.name in nullable) for each in callback.parameters]
            api.callbacks.append(replace(callback, parameters=parameters))
        api.constants.update(_constants(text, header))
    return api
