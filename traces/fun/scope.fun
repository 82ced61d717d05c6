-- Which x does f see? Watch the environment that the call step extends: the
-- closure's (11), or under dynamic scope the caller's (12).
let val x = 1 in
let val f(y) = x + y in
let val x = 2 in
f(10);;
