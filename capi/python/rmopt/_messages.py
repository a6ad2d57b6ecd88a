"""The library's messages in Python's terms: each C function that one names becomes its counterpart here."""

import re
import sys

CONJUGATE_HINT = (
    ". For complex x, jac must be df/dRe + i df/dIm, which is the conjugate of what JAX and autograd return: "
    'conjugate it, or pass jac="jax" or jac="autograd"'
)

#: Where to look for the counterpart of rmopt_<kind>_<name>. "" is the top of the package.
_OWNERS = {
    "manifold": ("Manifold", ""),
    "problem": ("Problem",),
    "solver": ("Solver",),
    "model": ("models",),
    "term": ("terms.Term", "terms"),
    "operator": ("operators.Operator", "operators"),
    "constraint": ("constraints.Constraint", "constraints"),
    "reference": ("references.Reference", "references"),
    "map": ("maps.Map",),
    "mirror_map": ("mirror_maps",),
}
# "rmopt_solver_start or _run" names two functions. Longer kinds come first, so that the match is the whole kind.
_C_NAME = re.compile(rf"\brmopt_({'|'.join(sorted(_OWNERS, key=len, reverse=True))})_(\w+)(?: or _(\w+))?")
_PHRASES = {
    # In Python an option is a keyword, whatever its type.
    r"; use rmopt_solver_set_\w+ or _get_\w+": "",
    r"returned RMOPT_UNDEFINED": "raised rmopt.Undefined",
    r"\b(NULL|RMOPT_WHOLE_POINT)\b": "None",
    r"RMOPT_FACTOR_EUCLIDEAN, RMOPT_FACTOR_STIEFEL": '"euclidean", "stiefel"',
    r"it would be if read row-major.*": 'its entries are out of order, since x.ravel("F").reshape(x.shape) is on it',
}
_HAS_C_TERMS = re.compile("rmopt_|RMOPT_|NULL|row-major")


def _counterpart(kind: str, name: str) -> str | None:
    wanted = name.removeprefix("get_").replace("_", "")
    for path in _OWNERS[kind]:
        parts = path.split(".") if path else []
        owner: object = sys.modules["rmopt"]
        for part in parts:
            owner = getattr(owner, part)
        for member in dir(owner):
            if not member.startswith("_") and member.replace("_", "").lower() == wanted:
                return ".".join(["rmopt", *parts, member])
    return None


def _translate(match: re.Match[str]) -> str:
    kind, *names = filter(None, match.groups())
    return " or ".join(_counterpart(kind, name) or f"rmopt_{kind}_{name}" for name in names)


def in_python_terms(text: str) -> str:
    """A message, a verdict or a line of the log."""
    if not _HAS_C_TERMS.search(text):
        return text
    for pattern, replacement in _PHRASES.items():
        text = re.sub(pattern, replacement, text)
    return _C_NAME.sub(_translate, text)
