val total(n) =
  let val i = new() in
  let val sum = new() in
  i := 0; sum := 0;
  while !i < n do (sum := !sum + !i mod 7; i := !i + 1);
  !sum;;
total(3000000);;
