-- ipairs stops at the first nil and respects __index.
local function try(source, ...) print(select(2, pcall(assert(load(source, "=t")), ...))) end
local function walk(t) local text = ""; for i, v in ipairs(t) do text = text .. i .. tostring(v) .. " " end; return text end
print(walk { "a", false, nil, "d" }) --> 1a 2false
print(walk(setmetatable({ "own" }, { __index = function(_, i) return i < 4 and "made" or nil end })))
--> 1own 2made 3made
print(ipairs {} == ipairs {}, select(3, ipairs {}), ipairs {}({ [math.mininteger] = "wrapped" }, math.maxinteger))
--> true	0	-9223372036854775808	wrapped
try "ipairs()"                    --> t:1: bad argument #1 to 'ipairs' (value expected)
try "for _ in ipairs(nil) do end" --> attempt to index a nil value
