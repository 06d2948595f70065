"""Times the stages of a run and announces each as it starts."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from time import perf_counter


class Clock:
    def __init__(self, on_stage: Callable[[str], None] | None = None) -> None:
        self._on_stage = on_stage
        self._started = perf_counter()
        self._seconds: dict[str, float] = {}

    @contextmanager
    def stage(self, name: str) -> Iterator[None]:
        if self._on_stage:
            self._on_stage(name)
        started = perf_counter()
        yield
        self.record(name, perf_counter() - started)

    def record(self, name: str, seconds: float) -> None:
        """Times under one name add up."""
        self._seconds[name] = self._seconds.get(name, 0.0) + seconds

    @property
    def timings(self) -> dict[str, float]:
        return {**self._seconds, "total": perf_counter() - self._started}
