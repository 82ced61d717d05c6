from collections.abc import Callable


def fib(n: int, k: Callable[[int], int]) -> int:
    return k(n) if n < 2 else fib(n - 1, lambda a: fib(n - 2, lambda b: k(a + b)))


print(sum(fib(7, lambda r: r) for _ in range(30000)))
