"""The command line: subcommand registration, and errors to exit statuses."""

import argparse
import signal
import sys

from . import VERSION, process
from .commands import (bench, bisect, build, check_long, compare, doctor, flags, gospel, ia64_gcc,
                       instrument, merge, pgo, report, spec_config, train)
from .commands.options import parse
from .errors import UserError

# A new subcommand is one line here. The first line of its module's docstring is its help.
COMMANDS = {
    "pgo": pgo,
    "instrument": instrument,
    "train": train,
    "merge": merge,
    "build": build,
    "flags": flags,
    "doctor": doctor,
    "report": report,
    "bench": bench,
    "compare": compare,
    "spec-config": spec_config,
    "check-long": check_long,
    "bisect": bisect,
    "gospel": gospel,
    "ia64-gcc": ia64_gcc,
}


def _parser() -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(prog="preplus", description="Tools for the preplus plugin.")
    parser.add_argument("--version", action="version", version=f"preplus {VERSION}")
    subparsers = parser.add_subparsers(metavar="COMMAND", required=True)
    for name, module in COMMANDS.items():
        text = module.__doc__ or ""
        subparser = subparsers.add_parser(
            name, help=text.partition("\n")[0], description=text,
            formatter_class=argparse.RawDescriptionHelpFormatter)
        module.register(subparser)
        subparser.set_defaults(run=module.run)
    return parser


def main() -> int:
    """Return 0 for success, 1 for a failed measurement, 2 for bad input, 130 if interrupted."""
    module = COMMANDS.get("".join(sys.argv[1:2]))
    options = parse(_parser(), sys.argv[1:], takes_command=module in (instrument, train, build))
    for number in (signal.SIGTERM, signal.SIGHUP):
        if signal.getsignal(number) != signal.SIG_IGN:
            signal.signal(number, signal.default_int_handler)
    try:
        status: int = options.run(options)
        return status
    except (UserError, OSError) as error:
        print(f"preplus: {error}", file=sys.stderr)
        return 2
    except KeyboardInterrupt:
        process.stop_all()
        advice = "; the same command resumes" if getattr(options, "resumes", False) else ""
        print(f"preplus: interrupted{advice}", file=sys.stderr)
        return 130
