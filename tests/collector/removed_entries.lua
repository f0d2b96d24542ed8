-- A key or value that was removed from a table is no longer held by it.
local witness, t = setmetatable({}, { __mode = "k" }), {}
local function churn()
  local key, value, item = {}, {}, {}
  witness[key], witness[value], witness[item] = 1, 2, 3
  t[key], t.field, t[1] = true, value, item
  t[key], t.field = nil, nil
  table.remove(t)
end
churn()
collectgarbage()
print(next(witness), next(t)) --> nil	nil
