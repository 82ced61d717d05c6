import sys
from typing import Any

sys.setrecursionlimit(100000)


def numbers(n: int, seed: int) -> Any:
    return None if n == 0 else (seed, numbers(n - 1, (seed * 75 + 74) % 65537))


def insert(x: int, xs: Any) -> Any:
    if xs is None:
        return (x, None)
    return (x, xs) if x <= xs[0] else (xs[0], insert(x, xs[1]))


def sort(xs: Any) -> Any:
    return None if xs is None else insert(xs[0], sort(xs[1]))


print(sort(numbers(2500, 1))[1][0])
