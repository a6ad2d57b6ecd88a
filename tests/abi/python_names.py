"""Prints every public name of the Python package, and each parameter with its place if it may be passed by place."""

import dataclasses
import inspect

import rmopt


def public_members(owner):
    for name, member in inspect.getmembers(owner):
        is_imported = inspect.ismodule(owner) and (
            inspect.ismodule(member) or not getattr(member, "__module__", "").startswith(owner.__name__)
        )
        if not name.startswith("_") and not is_imported:
            yield name, member


def is_ours(member):
    return getattr(getattr(member, "fget", member), "__module__", "").startswith("rmopt")


def describe(name, member):
    print(name)
    function = member.__init__ if inspect.isclass(member) else member
    if inspect.isfunction(function) and not dataclasses.is_dataclass(member):
        parameters = [each for each in inspect.signature(function).parameters.values() if each.name != "self"]
        for place, each in enumerate(parameters):
            print(name, "takes", each.name, *([] if each.kind >= each.KEYWORD_ONLY else ["at", place]))
    if dataclasses.is_dataclass(member):
        for field in dataclasses.fields(member):
            print(f"{name}.{field.name}")
    if inspect.isclass(member) and issubclass(member, Exception):
        for base in member.__mro__[1:-3]:
            print(name, "is", base.__name__)
    if inspect.ismodule(member) or inspect.isclass(member):
        for inner, value in public_members(member):
            if is_ours(value) and inner in vars(member):
                describe(f"{name}.{inner}", value)


for exported in rmopt.__all__:
    describe(exported, getattr(rmopt, exported))
