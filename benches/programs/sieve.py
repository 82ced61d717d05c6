def count_primes(limit: int) -> int:
    is_prime = [True] * limit
    count = 0
    n = 2
    while n < limit:
        if is_prime[n]:
            count = count + 1
            multiple = n * n
            while multiple < limit:
                is_prime[multiple] = False
                multiple = multiple + n
        n = n + 1
    return count


print(sum(count_primes(20000) for _ in range(60)))
