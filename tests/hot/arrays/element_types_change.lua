-- A list of integers takes floats, strings and objects, and keeps each as it is.
local t = {}
for i = 1, 200 do t[i] = i end
t[2], t[3], t[4], t[5] = 2.0, "3", false, t
print(t[1], t[2], t[3], t[4], t[5] == t, math.type(t[200]), #t) --> 1	2.0	3	false	true	integer	200
