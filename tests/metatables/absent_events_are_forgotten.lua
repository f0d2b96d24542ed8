-- An event that was missed is found once it is stored, by whichever way.
local stores = {
  function(mt, key, value) mt[key] = value end,
  rawset,
  function(mt, key, value) setmetatable({}, { __newindex = mt })[key] = value end,
  function(mt, key, value) mt[key] = value; mt[key] = nil; mt[key] = value end,
  function(mt, key, value) load("local v = ...; " .. key .. " = v", "=t", "t", mt)(value) end,
}
for _, store in ipairs(stores) do
  local mt, written = {}, false
  local a, b = setmetatable({}, mt), setmetatable({}, mt)
  local function use() a.w = nil; return tostring(a.x) .. " " .. #a .. " " .. tostring(a == b) .. " " .. tostring(written) end
  local before = use()
  store(mt, "__index", { x = 1 })
  store(mt, "__len", function() return 5 end)
  store(mt, "__eq", function() return true end)
  store(mt, "__newindex", function() written = true end)
  print(before, use())
  --> nil 0 false false	1 5 true true
  --> nil 0 false false	1 5 true true
  --> nil 0 false false	1 5 true true
  --> nil 0 false false	1 5 true true
  --> nil 0 false false	1 5 true true
end
