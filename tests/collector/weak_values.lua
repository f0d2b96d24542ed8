-- A weak value goes when nothing else holds it; plain values and strings stay.
local function dump(t)
  local items = {}
  for k, v in next, t do items[#items + 1] = tostring(k) .. "=" .. tostring(v) end
  table.sort(items)
  return "{" .. table.concat(items, " ") .. "}"
end
local kept = setmetatable({}, { __tostring = function() return "kept" end })
local weak = setmetatable({}, { __mode = "v" })
local function fill()
  weak[1], weak[2], weak.f, weak.co = {}, kept, function() return weak end, coroutine.create(print)
  weak.n, weak.s, weak.long, weak.b = 1.5, "te" .. "xt", ("x"):rep(45), false
end
fill()
collectgarbage()
print(dump(weak)) --> {2=kept b=false long=xxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxx n=1.5 s=text}
