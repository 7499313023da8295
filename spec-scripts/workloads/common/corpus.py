"""Write made-up data to standard output: corpus.py KIND:KIB..."""

import itertools
import math
import random
import struct
import sys
from collections.abc import Callable, Iterator


class Words:
    """A vocabulary whose frequencies follow Zipf's law."""

    def __init__(self, rng: random.Random, size: int) -> None:
        onsets = [""] + "b br c ch d f g h k l m n p pl r s sh st t th tr v w".split()
        vowels = "a a e e e i i o o u ai ea ou".split()
        codas = ["", "", ""] + "d l m n nd ng r s st t".split()
        self.rng = rng
        self.words = [
            "".join(
                rng.choice(onsets) + rng.choice(vowels) + rng.choice(codas)
                for _ in range(1 if rank < 100 else rng.randint(1, 3))
            )
            for rank in range(size)
        ]
        self.weights = list(itertools.accumulate(1 / (rank + 2) for rank in range(size)))

    def some(self, count: int) -> list[str]:
        return self.rng.choices(self.words, cum_weights=self.weights, k=count)

    def one(self) -> str:
        return self.some(1)[0]


def prose(rng: random.Random) -> Iterator[bytes]:
    """Paragraphs, one to a line, in which some phrases recur."""
    words = Words(rng, 9000)
    phrases = [" ".join(words.some(rng.randint(2, 5))) for _ in range(600)]
    while True:
        sentences = []
        for _ in range(rng.randint(1, 6)):
            parts = words.some(rng.randint(3, 16))
            for _ in range(rng.randint(0, 3)):
                parts.insert(rng.randrange(len(parts)), rng.choice(phrases) + rng.choice(["", ","]))
            sentences.append(" ".join(parts).capitalize() + rng.choice(".....?!"))
        yield (" ".join(sentences) + "\n").encode()


def table(rng: random.Random) -> Iterator[bytes]:
    """Sales: number, date, customer, region, product, quantity, price and remark."""
    words = Words(rng, 2500)
    regions = ["north", "south", "east", "west", "coast", "hills"]
    for number in itertools.count(1):
        yield (
            f"{number},2020-{rng.randint(1, 12):02}-{rng.randint(1, 28):02},"
            f"{words.one().capitalize()},{rng.choice(regions)},"
            f"{rng.choice('ABCDE')}-{int(rng.paretovariate(0.7)) % 500},{rng.randint(1, 40)},"
            f"{rng.lognormvariate(3, 1):.2f},{' '.join(words.some(rng.randint(0, 5)))}\n"
        ).encode()


def log(rng: random.Random) -> Iterator[bytes]:
    """A web server's log: time, client, method, path, status, bytes and milliseconds."""
    words = Words(rng, 1200)
    clients = [".".join(["10"] + [str(rng.randrange(256)) for _ in range(3)]) for _ in range(700)]
    paths = [
        "/" + "/".join(words.some(rng.randint(1, 4))) + rng.choice([".html", ".png", ".js", "/"])
        for _ in range(1500)
    ]
    now = 0
    while True:
        now += rng.randrange(4)
        query = f"?q={words.one()}&page={rng.randrange(9)}" if rng.random() < 0.2 else ""
        yield (
            f"{now // 3600 % 24:02}:{now // 60 % 60:02}:{now % 60:02} "
            f"{clients[int(len(clients) * rng.random() ** 3)]} "
            f"{rng.choice(['GET'] * 7 + ['POST', 'PUT'])} "
            f"{paths[int(len(paths) * rng.random() ** 3)]}{query} "
            f"{rng.choice([200] * 12 + [301, 304, 304, 404, 500])} "
            f"{int(rng.lognormvariate(8, 1.5))} {rng.expovariate(0.03):.1f}\n"
        ).encode()


def markup(rng: random.Random) -> Iterator[bytes]:
    """Nested, indented elements with attributes and text."""
    words = Words(rng, 5000)
    tags = words.words[100:125]

    def element(depth: int) -> str:
        tag = rng.choice(tags[5 * depth:5 * depth + 5])
        start = f'{"  " * depth}<{tag} class="{words.one()}"'
        if depth == 4 or rng.random() < 0.3:
            return f"{start}>{' '.join(words.some(rng.randint(1, 9)))}</{tag}>\n"
        children = "".join(element(depth + 1) for _ in range(rng.randint(1, 4)))
        return f'{start} id="n{rng.randrange(99999)}">\n{children}{"  " * depth}</{tag}>\n'

    while True:
        yield element(0).encode()


def records(rng: random.Random) -> Iterator[bytes]:
    """Binary records of fixed size, with counters, flags, measurements and padded names."""
    words = Words(rng, 400)
    level = 0.0
    for number in itertools.count():
        level += rng.gauss(0, 1)
        flags = 1 << rng.randrange(6)
        yield struct.pack("<IHHf12s", number, flags, number % 7, level, words.one().encode())


def sound(rng: random.Random) -> Iterator[bytes]:
    """Fading notes with a little noise, as 16-bit samples."""
    while True:
        step = 0.03 * 2 ** (rng.randrange(24) / 12)
        for tick in range(rng.randint(1000, 5000)):
            wave = math.sin(step * tick) + 0.4 * math.sin(3 * step * tick)
            yield struct.pack("<h", int(900 * wave / (1 + tick / 800) + rng.gauss(0, 2)))


KINDS: dict[str, Callable[[random.Random], Iterator[bytes]]] = {
    kind.__name__: kind for kind in (prose, table, log, markup, records, sound)
}


def main() -> None:
    for request in sys.argv[1:]:
        kind, kib = request.split(":")
        pieces = KINDS[kind](random.Random(kind))
        left = int(kib) * 1024
        while left > 0:
            left -= sys.stdout.buffer.write(next(pieces))


if __name__ == "__main__":
    main()
