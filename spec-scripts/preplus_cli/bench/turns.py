"""Runs several programs on one processor, each for a short turn at a time.

The speed of a shared machine drifts within a run. Programs that take turns all meet the same
drift, which then cancels in the ratios of their times.
"""

import contextlib
import os
import select
import signal
import time
from collections.abc import Callable, Iterator, Sequence

from ..process import Child, Launch, Outcome

DEFAULT_TURN = 0.02


@contextlib.contextmanager
def _on_one_processor() -> Iterator[None]:
    allowed = os.sched_getaffinity(0)
    os.sched_setaffinity(0, [max(allowed)])
    try:
        yield
    finally:
        os.sched_setaffinity(0, allowed)


def _turns(launch: Launch, turn: float, limit: float,
           stack: contextlib.ExitStack) -> Iterator[Outcome | None]:
    """Each step gives the program a turn. The last has its outcome."""
    child = Child(launch, stack)
    ended = os.pidfd_open(child.pid)
    stack.callback(os.close, ended)
    left = limit
    while True:
        start = time.monotonic()
        select.select([ended], [], [], min(turn, left))
        left -= time.monotonic() - start
        if left > 0:
            child.send(signal.SIGSTOP)
        else:
            child.expire(limit)
        # Stopped or not: a shell within vfork cannot stop, but then waits for a child that has.
        if child.wait(os.WNOHANG if left > 0 else 0):
            break
        yield None
        child.send(signal.SIGCONT)
    yield child.outcome()


def run(launches: Sequence[Launch], turn: float, limit: float,
        before_turn: Callable[[int], object] = lambda index: None) -> list[Outcome]:
    """`turn` is in seconds, and `limit` is on the sum of each program's turns."""
    outcomes: dict[int, Outcome] = {}
    with contextlib.ExitStack() as stack:
        stack.enter_context(_on_one_processor())
        programs = [_turns(launch, turn, limit, stack) for launch in launches]
        while len(outcomes) < len(programs):
            for index, program in enumerate(programs):
                if index not in outcomes:
                    before_turn(index)
                if outcome := next(program, None):
                    outcomes[index] = outcome
    return [outcomes[index] for index in range(len(programs))]
