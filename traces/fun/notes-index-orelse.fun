-- fail() jumps to the nearest orelse. In the second search, one fail step drops all
-- the waiting (□ + 1) frames; the first ends with orelse-done.
val index(x, xs) =
  let rec search(ys) =
    if ys = nil then fail()
    else if head(ys) = x then 0
    else search(tail(ys)) + 1 in
  search(xs) orelse -1;;
index(7, 5 : 6 : 7 : nil);;
index(8, 5 : 6 : 7 : nil);;
