-- With no orelse to catch it, fail() drops every frame (fail-phrase). That is no
-- error: x keeps its old value, and the next phrase runs.
val x = 1;;
val x = 2 + fail();;
x;;
