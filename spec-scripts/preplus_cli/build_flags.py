"""The flags for each half of a profile-guided build, for both compiles and links."""

from pathlib import Path

from .errors import UserError

ATOMIC = "-fprofile-update=prefer-atomic"


def _profile(flag: str, folder: Path | None) -> str:
    return f"{flag}={folder.absolute()}" if folder else flag


def generate(profiles: Path | None) -> list[str]:
    # GCC counts atomically only under -pthread, which many threaded programs do without.
    return [_profile("-fprofile-generate", profiles), ATOMIC]


def stock_use(profiles: Path | None) -> list[str]:
    # Threads lose counts, which GCC otherwise takes for a corrupt profile.
    return [_profile("-fprofile-use", profiles), "-fprofile-correction",
            "-Wno-error=coverage-mismatch", "-Wno-error=missing-profile"]


def path_counters(plugin_path: Path) -> list[str]:
    """Links the library that lies beside the plugin, wherever the flags stand in a command."""
    library = plugin_path.resolve().with_name("libpreplus-paths.a")
    if not library.is_file():
        raise UserError(f"paths-generate needs {library}: run make runtime, in the checkout")
    return ["-Wl,--undefined=__preplus_paths_library_1", f"-L{library.parent}", "-lpreplus-paths"]


def _anchored_input(item: str) -> str:
    """`item` is a built-in name or a file, perhaps with a selection such as @2."""
    name = item.strip()
    is_file = any(Path(path).is_file() for path in (name, name.rpartition("@")[0]))
    return str(Path(name).absolute()) if is_file else item


def anchored(setting: str) -> str:
    """`setting` with its paths made absolute, since a build compiles in many folders."""
    key, _, value = setting.partition("=")
    if value and key in ("stats", "dot", "derive", "paths-generate", "paths-use"):
        return f"{key}={Path(value).absolute()}"
    if value and key in ("machine", "gospel"):
        items = [value] if Path(value).is_file() else value.split(",")
        return f"{key}=" + ",".join(map(_anchored_input, items))
    return setting
