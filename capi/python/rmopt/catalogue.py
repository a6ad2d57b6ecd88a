"""What the library offers: its algorithms, and the options and statistics of each."""

import functools
from collections.abc import Mapping
from types import MappingProxyType
from typing import NamedTuple

from rmopt._library import lib


class Option(NamedTuple):
    """The description of an option. The default and the range are text, such as "1e-08" and "[0, 1)"."""

    type: type[float] | type[int] | type[str]
    default: str
    range: str
    help: str


def algorithms() -> Mapping[str, str]:
    """The help text of each algorithm, by name."""
    return dict(lib.algorithm_at(index) for index in range(lib.algorithm_count()))


@functools.cache
def options(algorithm: str = "auto") -> Mapping[str, Option]:
    """The options of an algorithm, by name. For "auto", those that every algorithm has."""
    rows = (lib.option_at(algorithm, index) for index in range(lib.option_count(algorithm)))
    return MappingProxyType({name: Option((float, int, str)[kind], *texts) for name, kind, *texts in rows})


@functools.cache
def statistics(algorithm: str = "auto") -> Mapping[str, str]:
    """The help text of each statistic of an algorithm, by name. For "auto", those that every algorithm has."""
    return MappingProxyType(dict(lib.statistic_at(algorithm, index) for index in range(lib.statistic_count(algorithm))))


def kernel_set() -> str:
    """The kernels in use: "avx512", "avx2" or "baseline"."""
    return str(lib.kernel_set())
