-- %s converts as tostring does; with modifiers the text may not hold zeros.
local function try(source, ...) print(select(2, pcall(assert(load(source, "=t")), ...))) end
print(("%s|%5s|%-5s|%.1s|%.0s|"):format(1.0, true, nil, "xyz", "xyz")) --> 1.0| true|nil  |x||
print(("%s"):format("a\0b") == "a\0b", ("a\0%%"):format() == "a\0%", #("%5s"):format(("x"):rep(200)), ("extra"):format(1))
--> true	true	200	extra
try "return ('%5s'):format('a\\0b')" --> t:1: bad argument #1 to 'format' (string contains zeros)
