"""The flags for each half of a profile-guided build, for both compiles and links."""

from collections.abc import Iterable
from pathlib import Path

from . import plugin


def _profile(flag: str, folder: Path | None) -> str:
    return f"{flag}={folder.absolute()}" if folder else flag


def generate(profiles: Path | None) -> list[str]:
    return [_profile("-fprofile-generate", profiles)]


def stock_use(profiles: Path | None) -> list[str]:
    # Threads lose counts, which GCC otherwise takes for a corrupt profile.
    return [_profile("-fprofile-use", profiles), "-fprofile-correction"]


def use(profiles: Path | None, plugin_path: Path, settings: Iterable[str]) -> list[str]:
    return [*stock_use(profiles), *plugin.flags(plugin_path, settings)]


def anchored(setting: str) -> str:
    """`setting` with its paths made absolute, since a build compiles in many folders."""
    key, _, value = setting.partition("=")
    if value and key in ("stats", "dot"):
        return f"{key}={Path(value).absolute()}"
    if value and key in ("machine", "gospel"):
        return f"{key}=" + ",".join(str(Path(item).absolute()) if Path(item).is_file() else item
                                    for item in value.split(","))
    return setting
