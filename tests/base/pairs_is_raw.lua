-- Without __pairs, a traversal ignores what is inherited; a sequence comes out in order.
local text = ""
for k, v in pairs(setmetatable({ "a", "b", "c" }, { __index = { x = 1, [4] = "d" } })) do text = text .. k .. v end
print(text) --> 1a2b3c
