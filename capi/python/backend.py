"""The build backend: scikit-build-core, with a source distribution that has the library's sources inside it.

In a checkout those lie above this folder, where a source distribution cannot reach.
"""

import contextlib
import shutil
import tempfile
from pathlib import Path
from typing import Any

from scikit_build_core import build
from scikit_build_core.build import *  # noqa: F403

_HERE = Path(__file__).resolve().parent
_TOP = _HERE.parents[1]
_LIBRARY_FOLDERS = ("capi", "cmake", "include", "pkgconfig", "src")
_LIBRARY_FILES = ("CMakeLists.txt", "capi/python/wheel.cmake")


def _gather(folder: Path) -> None:
    shutil.copytree(_HERE / "rmopt", folder / "rmopt", ignore=shutil.ignore_patterns("__pycache__"))
    for name in _LIBRARY_FOLDERS:
        shutil.copytree(_TOP / name, folder / "library" / name, ignore=shutil.ignore_patterns("python", "bindings"))
    for name in _LIBRARY_FILES:
        (folder / "library" / name).parent.mkdir(exist_ok=True)
        shutil.copy(_TOP / name, folder / "library" / name)
    project = (_HERE / "pyproject.toml").read_text()
    project = project.replace('"backend"\nbackend-path = ["."]', '"scikit_build_core.build"')
    (folder / "pyproject.toml").write_text(project.replace('"../..', '"library'))


def build_sdist(sdist_directory: str, config_settings: dict[str, Any] | None = None) -> str:
    """Builds it from a copy of the sources, which needs nothing but scikit-build-core."""
    destination = Path(sdist_directory).resolve()
    with tempfile.TemporaryDirectory() as folder, contextlib.chdir(folder):
        _gather(Path(folder))
        return build.build_sdist(str(destination), config_settings)
