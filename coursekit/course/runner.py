"""Runs one task for each student, here or on several cores. Tasks touch no files."""

import multiprocessing
import os
from collections.abc import Callable, Iterable, Iterator, Sequence
from concurrent.futures import ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from typing import Any, Self, TypeVar

from coursekit.errors import InputError

T = TypeVar("T")
R = TypeVar("R")
Progress = Callable[[Iterable[Any], int, str], Iterable[Any]]  # results, their number, a caption

_WORTH_A_POOL = 40  # tasks; starting workers takes as long as this many


class Runner:
    def __init__(
        self,
        jobs: int | None = None,
        progress: Progress | None = None,
        scheduler: str | None = None,
    ) -> None:
        """With no number of `jobs`, all cores are used where that pays."""
        self.jobs, self.progress, self.scheduler = jobs, progress, scheduler
        self._pool: ProcessPoolExecutor | None = None

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        if self._pool:
            self._pool.shutdown(cancel_futures=True)

    def _watched(self, results: Iterable[R]) -> Iterator[R]:
        try:
            yield from results
        except BrokenProcessPool:
            cause = "a worker process died; what was saved is whole, so run the command again"
            raise InputError(cause) from None

    def map(self, work: Callable[[T], R], tasks: Sequence[T], caption: str) -> Iterator[R]:
        """The results in the order of the tasks."""
        jobs = self.jobs or (os.cpu_count() or 1 if len(tasks) >= _WORTH_A_POOL else 1)
        results: Iterable[R] = map(work, tasks)
        if jobs > 1 and len(tasks) > 1:
            # Typst and NumPy have threads, which do not survive a fork.
            context = multiprocessing.get_context("spawn")
            self._pool = self._pool or ProcessPoolExecutor(jobs, context)
            results = self._pool.map(work, tasks, chunksize=min(1 + len(tasks) // (8 * jobs), 16))
        results = self._watched(results)
        yield from (
            self.progress(results, len(tasks), caption) if self.progress and tasks else results
        )
