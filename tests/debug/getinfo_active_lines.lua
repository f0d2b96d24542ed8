-- Option L lists the lines that have code.
local function dump(t)
  local items = {}
  for k, v in next, t do items[#items + 1] = tostring(k) .. "=" .. tostring(v) end
  table.sort(items)
  return "{" .. table.concat(items, " ") .. "}"
end
local f = load("return function(a)\n\n  local b = a\n  -- nothing\n  return b\nend")()
print(dump(debug.getinfo(f, "L").activelines), debug.getinfo(print, "L").activelines) --> {3=true 5=true 6=true}	nil
