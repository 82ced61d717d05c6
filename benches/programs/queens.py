from typing import Any


def is_safe(row: int, distance: int, placed: Any) -> bool:
    return placed is None or (
        placed[0] != row
        and placed[0] != row + distance
        and placed[0] != row - distance
        and is_safe(row, distance + 1, placed[1])
    )


def solutions(size: int, column: int, placed: Any) -> int:
    if column == size:
        return 1
    count = 0
    for row in range(size):
        if is_safe(row, 1, placed):
            count += solutions(size, column + 1, (row, placed))
    return count


print(solutions(10, 0, None))
