-- Whatever grows until the system refuses memory ends in an error that can be caught.
-- Most of the address space is taken first, so that each case ends soon.
local ballast = {}
pcall(function() while true do ballast[#ballast + 1] = ("x"):rep(1 << 24) end end)
for _ = 1, 2 do ballast[#ballast] = nil end

local cases = {
  array = "local t = {} for i = 1, math.huge do t[i] = i end",
  map = "local t = {} for i = 1, math.huge do t[-i] = i end",
  tables = "local t while true do t = { t } end",
  closures = "local f while true do local g = f; f = function() return g end end",
  strings = "local t = {} for i = 1, math.huge do t['k' .. i] = true end",
  doubling = "local s = 'x' while true do s = s .. s end",
  coroutines = "local t while true do t = { t, coroutine.wrap(function() coroutine.yield() end) } t[2]() end",
  stacks = [[local t local function f(n) if n > 0 then f(n - 1) else coroutine.yield() end end
    while true do t = { t, coroutine.wrap(f) } t[2](10000) end]],
  ephemerons = "local w, k = setmetatable({}, { __mode = 'k' }), {} local first = k while true do w[k] = {} k = w[k] end",
  finalizers = "local m, t = { __gc = type } while true do t = setmetatable({ t }, m) end",
  functions = "local t while true do t = { t, assert(load 'return function() return 1 end') } t[2]() end",
  messages = "local t while true do t = { t, select(2, pcall(function() return t.x.y end)) .. ('x'):rep(50) } end",
  concat = "table.concat(setmetatable({}, { __index = function() return ('x'):rep(999) end }), '', 1, 1 << 40)",
  gsub = "local s = ('x'):rep(1 << 20) s:gsub('.', s)",
  reader = "local s = (' '):rep(1 << 16) assert(load(function() return s end))",
  code = "assert(load(('a.b = {} '):rep(1 << 21)))",
  nested_functions = "assert(load(('do local function f() ' .. ('f(function() end) '):rep(999) .. 'end end '):rep(500)))",
}
local failures = {}
for name, source in pairs(cases) do
  collectgarbage()
  local ok, message = pcall(assert(load(source)))
  collectgarbage()
  if ok or not message:find("not enough memory") then failures[#failures + 1] = name .. ": " .. tostring(message) end
end
print("failures: " .. table.concat(failures, ", ")) --> failures:
