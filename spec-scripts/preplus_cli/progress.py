"""Progress on standard error: a line for each finished task, and a live bar on a terminal."""

import contextlib
import threading
import time
from collections.abc import Callable, Iterator
from dataclasses import dataclass

import rich.progress
from rich.console import Console


def console(*, stderr: bool = False) -> Console:
    """A console that takes text literally, and wraps tables only for a terminal."""
    result = Console(stderr=stderr, markup=False, emoji=False, highlight=False)
    if not result.is_terminal:
        result.width = 250
    return result


@dataclass
class Task:
    step: Callable[[str], None]  # Says what the task is doing now.
    result: str = "done"


class Progress:
    def __init__(self, display: rich.progress.Progress) -> None:
        self._display = display
        self._bar = display.add_task("", total=None)
        self._lock = threading.Lock()
        self._total = self._done = 0

    def expect(self, tasks: int) -> None:
        self._total += tasks
        self._display.update(self._bar, total=self._total, description="all")

    def say(self, text: str) -> None:
        self._display.console.print(text, soft_wrap=True)

    @contextlib.contextmanager
    def task(self, name: str) -> Iterator[Task]:
        row = self._display.add_task(name, total=None)
        task = Task(lambda step: self._display.update(row, description=f"{name}: {step}"))
        start = time.monotonic()
        try:
            yield task
        finally:
            self._display.remove_task(row)
        self.finish(f"{name}: {task.result} ({time.monotonic() - start:.1f} s)")

    def finish(self, text: str) -> None:
        """Count one of the expected tasks as done."""
        with self._lock:
            self._done += 1
            self._display.advance(self._bar)
            self.say(f"[{self._done}/{self._total}] {text}")


@contextlib.contextmanager
def show() -> Iterator[Progress]:
    output = console(stderr=True)
    display = rich.progress.Progress(
        rich.progress.BarColumn(20), rich.progress.TimeElapsedColumn(),
        rich.progress.TextColumn("{task.description}", markup=False), console=output,
        transient=True, refresh_per_second=2)
    with contextlib.ExitStack() as stack:
        if output.is_terminal:
            stack.enter_context(display)
        yield Progress(display)
