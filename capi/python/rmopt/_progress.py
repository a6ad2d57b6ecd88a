"""The progress bar of a solver."""

from collections.abc import Callable
from typing import Any


class Bar:
    """A tqdm bar, which is open from the first iteration until the run stops."""

    def __init__(self) -> None:
        try:
            from tqdm.auto import tqdm
        except ImportError as error:
            raise ImportError("progress=True needs tqdm: pip install tqdm") from error
        self._create = tqdm
        self._bar: Any = None
        #: The limit on iterations, if the user set one. The default says nothing of how long a run takes.
        self.total: int | None = None

    def update(self, algorithm: str, statistic: Callable[[str], float]) -> None:
        """Shows one more iteration."""
        if self._bar is None:
            self._bar = self._create(desc=algorithm, total=self.total, initial=int(statistic("iterations")) - 1)
        text = f"cost={statistic('cost'):.10g}, stationarity={statistic('stationarity'):.1e}"
        self._bar.set_postfix_str(text, refresh=False)
        self._bar.update()

    def close(self) -> None:
        """Leaves the last state on the screen."""
        if self._bar is not None:
            self._bar.close()
            self._bar = None
