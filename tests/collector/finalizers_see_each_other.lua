-- Objects that die together are all intact while their finalizers run.
local log, mt = {}, {}
function mt.__gc(object) log[#log + 1] = object.name .. ">" .. object.peer.name end
local function make()
  local a, b = setmetatable({ name = "a" }, mt), setmetatable({ name = "b" }, mt)
  a.peer, b.peer = b, a
end
make()
collectgarbage()
print(table.concat(log, " ")) --> b>a a>b
