-- Objects that die together are finalized in the reverse order of their marking.
local log, mt = {}, {}
function mt.__gc(object) log[#log + 1] = object[1] end
local function make()
  held = { { 1 }, { 2 }, { 3 }, { 4 } }
  for _, i in ipairs { 2, 4, 1, 3 } do setmetatable(held[i], mt) end
end
make()
held = nil
collectgarbage()
print(table.concat(log, " ")) --> 3 1 4 2
