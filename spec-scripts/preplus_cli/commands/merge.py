"""Add profiles and runs together, with weights, into one folder to keep.

  preplus merge -o profile instrumented web-run:3 batch-run:0.5

Each DIR is a profile, or a folder that a run filled under GCOV_PREFIX. At least
one must be a profile. Where builds differ, the first profile's functions stand.
"""

import argparse
from pathlib import Path

from ..profiles import merging, store, summary


def register(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("inputs", nargs="+", metavar="DIR[:WEIGHT]",
                        help="its counts are multiplied by WEIGHT (default: 1)")
    parser.add_argument("--out", "-o", type=Path, required=True, metavar="DIR",
                        help="a new folder, or a profile to replace, which may be an input")


def run(options: argparse.Namespace) -> int:
    remarks = merging.merge(list(map(merging.parse, options.inputs)), options.out)
    print(*summary.coverage(store.Profile(options.out)).lines(), *remarks, sep="\n")
    return 0
