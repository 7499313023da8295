"""For the launcher: print the Debian packages that this interpreter lacks."""

import importlib.util
import sys

LIBRARIES = ("rich", "jinja2", "matplotlib", "scipy")

if sys.version_info < (3, 11):
    sys.exit(1)
print(*("python3-" + name for name in LIBRARIES if not importlib.util.find_spec(name)))
