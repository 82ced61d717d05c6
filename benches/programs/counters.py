from collections.abc import Callable


def counter(start: int) -> Callable[[], int]:
    count = start

    def step():  # An annotation here would be evaluated on every call of `counter`.
        nonlocal count
        count = count + 1
        return count

    return step


def repeat(n: int, total: int) -> int:
    while n != 0:
        step = counter(n)
        step()
        step()
        n, total = n - 1, total + step()
    return total


print(repeat(600000, 0))
