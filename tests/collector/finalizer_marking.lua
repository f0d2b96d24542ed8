-- An object is marked only if __gc is there when its metatable is set; the value is read at the end.
local log = {}
local function note(object) log[#log + 1] = object[1] end
local function make()
  local late, placeholder, removed = {}, { __gc = true }, { __gc = note }
  held = { setmetatable({ "late" }, late), setmetatable({ "placeholder" }, placeholder), setmetatable({ "removed" }, removed) }
  held[4] = setmetatable(setmetatable({ "unset" }, { __gc = note }), nil)
  held[5] = setmetatable(setmetatable({ "twice" }, placeholder), placeholder)
  late.__gc, placeholder.__gc, removed.__gc = note, note, nil
end
make()
held = nil
collectgarbage()
print(table.concat(log, " ")) --> twice placeholder
