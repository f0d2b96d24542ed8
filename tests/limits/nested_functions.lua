-- Functions nest as deeply as blocks, and no deeper.
local function nest(n) return load(("local function f() "):rep(n) .. (" end"):rep(n)) end
local _, message = nest(5000)
print(nest(100) ~= nil, message:find("overflow") ~= nil or message:find("too many C levels") ~= nil) --> true	true
