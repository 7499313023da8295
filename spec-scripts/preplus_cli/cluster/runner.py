"""What a Dask worker runs. It travels by value, so it uses the standard library alone.

A job runs in a process of its own, from a copy of this package that comes with it. So a worker
needs no preplus installed, and serves clients of different versions.
"""

import hashlib
import os
import pickle
import subprocess
import sys
import tempfile
from pathlib import Path

Files = dict[str, tuple[int, bytes]]  # The mode and the contents, by relative path.
CODE = "code"  # The folder of a bundle that holds the package.


def unpack(files: Files, folder: Path) -> None:
    for name, (mode, data) in files.items():
        path = folder / name
        if not path.resolve().is_relative_to(folder.resolve()):
            raise OSError(f"{name} lies outside {folder}")
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(data)
        path.chmod(mode & 0o777)


def _unpacked(bundle: bytes) -> Path:
    """The same bundle gets the same folder, so that what was built from it stays cached."""
    cache = Path(os.environ.get("XDG_CACHE_HOME") or Path.home() / ".cache").absolute()
    folder = cache / "preplus" / "bundles" / hashlib.sha256(bundle).hexdigest()[:24]
    if not folder.exists():
        folder.parent.mkdir(parents=True, exist_ok=True)
        with tempfile.TemporaryDirectory(dir=folder.parent) as scratch:
            unpack(pickle.loads(bundle), Path(scratch, "new"))
            try:
                Path(scratch, "new").rename(folder)
            except OSError:
                if not folder.exists():  # Else another job was quicker.
                    raise
    return folder


def run(bundle: bytes, job: bytes) -> tuple[bytes, str]:
    """Return the job's pickled reply, which is empty if it broke, and its messages."""
    folder = _unpacked(bundle)
    # A job ends with its worker, since the scheduler then gives it to another.
    done = subprocess.run(["setpriv", "--pdeathsig", "TERM", sys.executable, "-m",
                           "preplus_cli.cluster"], cwd=folder / CODE, input=job,
                          capture_output=True)
    return b"" if done.returncode else done.stdout, done.stderr.decode(errors="replace")
