"""Orders transformations so that as many wishes as possible are kept.

The best order is a minimum feedback arc set, which is hard to find. So this is a local search.
"""

from collections.abc import Sequence

Wishes = Sequence[Sequence[float]]  # [a][b] is the worth of running a before b.


def _best_place(wishes: Wishes, others: list[int], item: int, current: int) -> int:
    """Where `item` is worth most among `others`. It leaves `current` only for a gain."""
    worth = [0.0]
    for other in others:
        worth.append(worth[-1] + wishes[other][item] - wishes[item][other])
    best = max(worth)
    return current if best - worth[current] < 1e-9 else worth.index(best)


def suggest(wishes: Wishes) -> list[int]:
    """An order that no move of one item improves. Without a wish, items keep their order."""
    order = list(range(len(wishes)))
    moved = True
    while moved:
        moved = False
        for item in range(len(wishes)):
            current = order.index(item)
            order.remove(item)
            place = _best_place(wishes, order, item, current)
            order.insert(place, item)
            moved |= place != current
    return order
