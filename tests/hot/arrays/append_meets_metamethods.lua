-- The idiom `t[#t + 1] = v` notices __len and __newindex.
local function fails(f, ...) print((select(2, pcall(f, ...)):gsub("^[^\n]-:%d+: ", ""))) end
local mt = {}
local t = setmetatable({}, mt)
local function append(list, v) list[#list + 1] = v end
for i = 1, 200 do append(t, i) end
append(t, nil)
mt.__len = function() return 0.5 end
append(t, "float")
mt.__len, mt.__newindex = nil, function(_, k) print("new", k) end --> new	201
append(t, "refused")
print(#t, t[1.5])        --> 200	float
fails(append, "text", 1) --> attempt to index a string value (local 'list')
