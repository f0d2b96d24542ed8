-- A table under construction, reached through the debug library, holds only what is stored so far.
local function dump(t)
  local items = {}
  for k, v in next, t do items[#items + 1] = tostring(k) .. "=" .. tostring(v) end
  table.sort(items)
  return "{" .. table.concat(items, " ") .. "}"
end
local seen
local function peek(wanted)
  for i = 1, wanted and 5 or 0 do
    local _, v = debug.getlocal(2, i)
    if type(v) == "table" then seen = dump(v); for n = 1, 20 do v["extra" .. n] = n end end
  end
  return 2
end
local function make(wanted) return { first = 1, second = peek(wanted), third = 3 } end
for _ = 1, 200 do make(false) end
local t = make(true)
print(seen, t.first, t.second, t.third, t.extra1, t.extra20) --> {first=1}	1	2	3	1	20
