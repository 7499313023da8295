"""The script that the driver runs: start.py KEY=VALUE... -- PROGRAM ARGUMENT..."""

import os
import sys

if __name__ == "__main__":
    sys.path.insert(0, os.path.dirname(os.path.dirname(os.path.dirname(__file__))))
    from preplus_cli.wrapper.dispatch import main
    sys.exit(main(sys.argv[1:]))
