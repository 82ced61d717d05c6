def total(n: int) -> int:
    i = [0]
    result = [0]
    while i[0] < n:
        result[0] = result[0] + i[0] % 7
        i[0] = i[0] + 1
    return result[0]


print(total(3000000))
