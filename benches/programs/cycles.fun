val i = new();;
i := 0;;
while !i < 10000000 do (let val c = new() in c := c; i := !i + 1);;
