-- upvalueid tells which closures share a variable, and upvaluejoin makes them.
local function pair(v) return function() return v end, function(new) v = new end end
local get, set = pair "first"
local other = pair "second"
local id = debug.upvalueid
print(type(id(get, 1)), id(get, 1) == id(set, 1), id(get, 1) == id(other, 1), (pcall(id, get, 2)))
--5.3> userdata	true	false	false
--5.4> userdata	true	false	true
debug.upvaluejoin(other, 1, get, 1)
set "shared"
print(other(), id(get, 1) == id(other, 1), (pcall(debug.upvaluejoin, type, 1, get, 1))) --> shared	true	false
