"""Write made-up proteins in FASTA format: proteins.py ALIGNMENT COUNT MEAN_LENGTH.

Some contain mutated members of the family in ALIGNMENT, a Stockholm file.
"""

import random
import sys
from pathlib import Path


def family(alignment: Path) -> list[str]:
    members: dict[str, str] = {}
    for line in alignment.read_text(encoding="latin-1").splitlines():
        if line.strip() and not line.startswith(("#", "//")):
            name, residues = line.split()
            members[name] = members.get(name, "") + "".join(filter(str.isalpha, residues)).upper()
    return list(members.values())


def main() -> None:
    members = family(Path(sys.argv[1]))
    count, mean_length = map(int, sys.argv[2:])
    residues = "".join(members)
    rng = random.Random(count)
    for number in range(count):
        protein = rng.choices(residues, k=30 + int(rng.gammavariate(3, mean_length / 3)))
        for _ in range(rng.choice([0, 0, 0, 0, 0, 1, 1, 3])):
            at = rng.randrange(len(protein))
            protein[at:at] = [
                rng.choice(residues) if rng.random() < 0.2 else residue
                for residue in rng.choice(members) if rng.random() > 0.02
            ]
        print(f">protein{number}")
        for start in range(0, len(protein), 60):
            print("".join(protein[start:start + 60]))


if __name__ == "__main__":
    main()
