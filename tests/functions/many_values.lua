-- Lists longer than a frame pass through calls, returns and constructors.
local function relay(...) return ... end
local function build(n, ...) if n == 0 then return ... end return build(n - 1, n, ...) end
local all = { relay(relay(build(600))) }
print(#all, all[1], all[600], select("#", relay(table.unpack(all))), math.max(build(300))) --> 600	1	600	600	300
