"""Builds the project with each kind of flags. The commands that stand alone and `pgo` share it."""

import os
import tempfile
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from .. import build_flags, files, plugin
from ..compiler import Compiler
from ..errors import StepFailed, UserError
from ..profiles import store
from ..profiles.matching import Fit
from ..wrapper.invocation import current_folder
from ..wrapper.task import SOURCE_FOLDERS, Task
from . import shell
from .injection import Injection
from .products import Products


@dataclass(frozen=True)
class Setup:
    """What one kind of build gets."""

    injection: Injection
    folder: Path

    @property
    def links(self) -> Path:
        return self.folder / "link-records"

    def source_folders(self) -> set[str]:
        """Where its compiles found sources and headers. Known only if links are kept."""
        log = self.links / SOURCE_FOLDERS
        names = set(os.fsdecode(log.read_bytes()).split("\0")[:-1]) if log.exists() else ()
        return {os.path.realpath(name) for name in names}

    def fits(self) -> list[Fit]:
        return [files.load(Fit, path) for path in sorted(self.folder.glob("fits/*.json"))]


@dataclass
class Builder:
    gcc: Compiler
    flags: Sequence[str]  # The user's, for every build.
    products: Products
    scratch: Path
    limit: float
    keeps_links: bool = False

    def __post_init__(self) -> None:
        if self.flags and not (outcome := self.gcc.compile(self.flags, "extern int i;\n")).ok:
            raise UserError(f"--flags: {self.gcc.driver} refuses them:\n{outcome.stderr.rstrip()}")
        if self.flags and not self.flags[0].startswith("-"):
            raise UserError(f"--flags: '{self.flags[0]}' is no flag")

    def _setup(self, flags: Sequence[str], task: Task) -> Setup:
        folder = Path(tempfile.mkdtemp(dir=self.scratch))
        (folder / "fits").mkdir()
        (folder / "link-records").mkdir()
        task = task._replace(root=current_folder(), fits=str(folder / "fits"))
        if self.keeps_links and not task.generate and not task.bisect:
            task = task._replace(links=str(folder / "link-records"))
        return Setup(Injection(self.gcc, [*flags, *self.flags, *task.flags()], folder), folder)

    def plain(self) -> Setup:
        return self._setup([], Task())

    def instrumenting(self, profile: Path) -> Setup:
        setup = self._setup(build_flags.generate(None), Task(generate=str(profile.absolute())))
        # The counts of programs that the build itself runs are no training.
        setup.injection.env["GCOV_PREFIX"] = str(setup.folder / "counts-of-build")
        return setup

    def using(self, profile: Path | None, plugin_path: Path | None = None,
              settings: Sequence[str] = (), bisection: Path | None = None) -> Setup:
        """With no `profile`, the counts are those beside the objects."""
        flags = build_flags.stock_use(None)
        if plugin_path:
            # Under this name, the path is one that specs can hold.
            alias = self.scratch / "preplus.so"
            alias.unlink(missing_ok=True)
            alias.symlink_to(plugin_path)
            flags += plugin.flags(alias, ["quiet"])
        return self._setup(flags, Task(use=str(profile.absolute()) if profile else "",
                                       bisect=str(bisection or ""),
                                       arguments="\0".join(map(plugin.argument, settings))))

    def build(self, title: str, command: str, setup: Setup, *, shown: bool = False) -> None:
        self.products.backdate()
        outcome = shell.run(command, setup.injection.env, self.limit, shown=shown)
        self.products.follow(setup.injection.links())
        shell.checked(outcome, title)

    def did_nothing(self, title: str, verb: str) -> StepFailed:
        return StepFailed(
            f"{title} {verb} nothing with {self.gcc.driver} (GCC {self.gcc.full_version}). If it "
            "uses another GCC, give --cc. If it took everything to be up to date, give "
            "--build-dir, or start the command with the project's own for cleaning")


def require_new(profile: Path) -> None:
    """Counts of an earlier build would be mixed with the new ones, or overwritten."""
    if profile.exists() and not profile.is_dir():
        raise UserError(f"--profile {profile}: not a folder")
    if any(store.count_files(profile)):
        raise UserError(f"--profile {profile}: it holds counts already. Name a new folder; "
                        f"'preplus merge -o {profile} NEW' then replaces this one")
    if profile.is_dir() and os.listdir(profile) and not store.is_profile(profile):
        raise UserError(f"--profile {profile}: it is in use, and is no profile; name a new folder")
