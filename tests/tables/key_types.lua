-- Every value but nil and NaN is a key.
local keys = { true, false, 0, -1, math.mininteger, math.maxinteger, 0.1, "", "0", {}, print, io.stdout, (coroutine.running()) }
local t, right = {}, 0
for i, key in ipairs(keys) do t[key] = i end
for i, key in ipairs(keys) do right = right + (t[key] == i and 1 or 0) end
print(#keys, right) --> 13	13
