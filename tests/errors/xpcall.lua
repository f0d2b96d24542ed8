-- xpcall passes arguments on, and the handler's first result becomes the error.
print(xpcall(function(...) return ... end, error, 1, nil, 3)) --> true	1	nil	3
print(xpcall(error, function(...) return select("#", ...) .. ..., "dropped" end, "oops")) --> false	1oops
print(xpcall(error, function() end, "oops"))                  --> false	nil
print(xpcall(nil, string.upper))                              --> false	ATTEMPT TO CALL A NIL VALUE
print(pcall(xpcall, print))                                   --> false	bad argument #2 to 'xpcall' (function expected, got no value)
