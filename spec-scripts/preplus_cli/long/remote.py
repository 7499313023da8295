"""Checks batches of programs on a cluster."""

import functools
import os
from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from pathlib import Path
from typing import TypeVar

from .. import cache
from ..bench import toolchain
from ..cluster import client
from ..cluster.inputs import Inputs, named_paths
from ..cluster.job import Site
from ..configs import Config
from ..progress import Progress
from . import scaling, suites, variants
from .differential import Check, Checker, Setup
from .journal import Journal
from .summary import describe

T = TypeVar("T")


@dataclass(frozen=True)
class Batch:
    suite: str
    names: list[str]


@dataclass(frozen=True)
class Remote:
    scheduler: str
    setup: Setup
    choice: suites.Choice

    def _on_worker(self, batch: Batch, site: Site) -> tuple[Setup, list[suites.Case]]:
        words = site.places.words
        setup = Setup(site.places.path(self.setup.plugin), words(self.setup.flags),
                      [replace(each, config=Config(each.config.name, words(each.config.flags),
                                                   words(each.config.settings)))
                       for each in self.setup.variants], self.setup.limit, site.out,
                      self.setup.machine)
        return setup, [case for case in suites.cases(batch.suite, self.choice)
                       if case.name in batch.names]

    def _for_client(self, script: str | None, site: Site) -> str | None:
        """Make a reproducer one for the client's files, and return its path there."""
        if script is None:
            return None
        path = Path(script)
        path.write_bytes(path.read_bytes().replace(os.fsencode(site.places.mirror), b""))
        return str(self.setup.out / path.relative_to(site.out))

    def _check(self, batch: Batch, site: Site) -> list[Check]:
        setup, cases = self._on_worker(batch, site)
        checker = Checker(setup, site.scratch)
        with site.machine(alone=False):
            checks = [check for case in cases for check in checker.check(case)]
        return [replace(check, verdict=replace(
            check.verdict, reproducer=self._for_client(check.verdict.reproducer, site)))
            for check in checks]

    def _measure(self, batch: Batch, site: Site) -> list[scaling.Growth]:
        setup, cases = self._on_worker(batch, site)
        meter = scaling.Meter(setup, site.scratch)
        with site.machine(alone=True):
            growths = [meter.measure(case, variant) for case in cases for variant in setup.variants
                       if variant.mode == variants.TRAINED]
        return [replace(growth, reproducer=self._for_client(growth.reproducer, site))
                for growth in growths]

    def _spread(self, kind: type[list[T]], work: Callable[[Batch, Site], list[T]],
                failure_of: Callable[[T], str | None], batches: Sequence[Batch],
                shown: Progress) -> list[T]:
        """A batch with no failure is not run again."""
        setup = self.setup
        inputs = Inputs.of([setup.plugin, *named_paths(
            word for each in setup.variants
            for word in (*setup.flags, *each.config.flags, *each.config.settings))])
        journal = Journal(kind, setup.out / f"cluster{work.__name__.replace('_', '-')}.jsonl")
        keys = [cache.digest(toolchain.identity(suites.language(batch.suite)), setup.variants,
                             setup.flags, setup.limit, setup.machine, self.choice,
                             [*inputs.digests.values()], batch) for batch in batches]
        done = {key: known for key in keys if (known := journal.get(key)) is not None}
        left = [(key, batch) for key, batch in zip(keys, batches) if key not in done]
        shown.expect(len(left))
        works = [functools.partial(work, batch) for _, batch in left]
        for index, items in (client.spread(self.scheduler, works, inputs, setup.out, shown)
                             if left else ()):
            key, batch = left[index]
            done[key] = items
            failures = list(filter(None, map(failure_of, items)))
            if not failures:
                journal.add(key, items)
            shown.finish("\nFAILED: ".join([f"{batch.suite}: {len(batch.names)} done", *failures]))
        return [item for key in keys for item in done[key]]

    def check(self, batches: Sequence[Sequence[suites.Case]], shown: Progress) -> list[Check]:
        return self._spread(
            list[Check], self._check,
            lambda each: each.verdict.failure and f"{describe(each)}: {each.verdict.reproducer}",
            [Batch(cases[0].suite, [case.name for case in cases]) for cases in batches], shown)

    def measure(self, cases: Sequence[suites.Case], shown: Progress) -> list[scaling.Growth]:
        return self._spread(list[scaling.Growth], self._measure, lambda growth: growth.failure,
                            [Batch(case.suite, [case.name]) for case in cases], shown)
