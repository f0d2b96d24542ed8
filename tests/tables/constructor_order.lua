-- Fields are evaluated in order; list items are stored last, so they win.
local function dump(t)
  local items = {}
  for k, v in next, t do items[#items + 1] = tostring(k) .. "=" .. tostring(v) end
  table.sort(items)
  return "{" .. table.concat(items, " ") .. "}"
end
local n = 0
local function tick() n = n + 1; return n end
print(dump { tick(), x = tick(), [tick() + 10] = tick(), (tick()) }) --> {13=4 1=1 2=5 x=2}
print(dump { [1] = "keyed", "listed" }, dump { "listed", [1] = "keyed" }, dump { a = 1, a = 2 }, dump { a = 1, a = nil })
--> {1=listed}	{1=listed}	{a=2}	{}
