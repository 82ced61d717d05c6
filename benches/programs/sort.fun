rec numbers(n, seed) = if n = 0 then nil else seed : numbers(n - 1, (seed * 75 + 74) mod 65537);;
rec insert(x, xs) =
  if xs = nil then x : nil else if x <= head(xs) then x : xs else head(xs) : insert(x, tail(xs));;
rec sort(xs) = if xs = nil then nil else insert(head(xs), sort(tail(xs)));;
head(tail(sort(numbers(2500, 1))));;
