"""Check that predicates.c, as `preplus bench --target ia64` built it, has real predicates.

Usage: check.py RESULTS_FOLDER. That command has already compared what the programs print.
"""

import json
import re
import subprocess
import sys
from pathlib import Path

# The configuration, the function, its links that sink, and the instruction that ends them.
SUNK = [("resource", "chain", 2, "shr.u"),
        ("resource", "load", 1, "ld4"),
        # On Itanium 2 the two additions on the rare path leave no F unit for the product.
        ("resource", "product", 0, None),
        ("resource:machine=unlimited", "product", 1, "fmpy")]


def listing(program: Path, function: str) -> str:
    return subprocess.run(["ia64-linux-gnu-objdump", f"--disassemble={function}", program],
                          check=True, capture_output=True, text=True).stdout


def main(folder: Path) -> int:
    builds = json.loads((folder / "results.json").read_text())["workloads"][0]["measurements"]
    claims = {}
    for config, function, links, mnemonic in SUNK:
        build = builds[config]
        name = f"{function} under {config}"
        claims[f"{name} has {links} predicated assignments"] = [links] == [
            row["predicated"] for row in build["statistics"]
            if (row["name"], row["pass"]) == (function, "rtl-sink")]
        if mnemonic:
            claims[f"{name} has a predicated {mnemonic}"] = bool(re.search(
                rf"\(p\d+\) {mnemonic}", listing(folder / build["binary"], function)))
    for function in ("chain", "load"):
        claims[f"{function} executes less than stock's"] = (
            builds["resource"]["functions"][function] < builds["stock"]["functions"][function])

    failed = [claim for claim, holds in claims.items() if not holds]
    for claim in failed:
        print(f"FAIL: {claim}")
    print(f"check-predicates: {len(claims) - len(failed)} passed, {len(failed)} failed")
    return 1 if failed else 0


if __name__ == "__main__":
    sys.exit(main(Path(sys.argv[1])))
