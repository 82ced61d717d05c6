-- A list is pairs that end in nil. The operator : builds one pair, and list, head
-- and tail each take one primitive step.
val xs = 1 : list(2, 3);;
head(tail(xs));;
