-- pcall gives true and the results, or false and the error.
print(pcall(math.max, 1, 2))        --> true	2
print(pcall(pcall, error, "inner")) --> true	false	inner
print(pcall(error))                 --> false	nil
print(pcall(nil))                   --> false	attempt to call a nil value
print(pcall(pcall))                 --> false	bad argument #1 to 'pcall' (value expected)
