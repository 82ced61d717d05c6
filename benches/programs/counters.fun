val counter(start) = let val count = new() in count := start; (lambda () count := !count + 1);;
rec repeat(n, sum) =
  if n = 0 then sum else (let val next = counter(n) in next(); next(); repeat(n - 1, sum + next()));;
repeat(600000, 0);;
