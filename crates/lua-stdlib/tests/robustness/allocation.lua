-- Each comment at the start of a line begins a script.

-- tables
local list, map = {}, {}
for i = 1, 40 do list[i] = i * 2; map["k" .. i % 12] = i; map[i * 1000] = i end
for i = 1, 36 do list[i] = nil end
for i = 1, 20 do list[-i] = i end
for i = 20, 1, -1 do map[i] = i end
local big = { 1, 2, x = 1, [2.5] = true, table.unpack(map, 1, 20) }
local count = 0
for _, t in ipairs { list, map, big } do for _ in pairs(t) do count = count + 1 end end
return count .. " " .. #big

-- classes
local Base = { size = 1 }
Base.__index = Base
local Derived = setmetatable({ __add = function(a, b) return { a.size + b.size } end }, Base)
Derived.__index = Derived
function Base:grow() self.a, self.b, self.c, self.d, self.e = 1, 2, 3, 4, {} return self end
local sum = 0
for i = 1, 5 do
  local object = setmetatable({ id = i }, Derived):grow()
  sum = sum + (object + object)[1] + object.d
  Derived["extra" .. i] = i
end
return tostring(sum)

-- closures and deep calls
local function counter(n, ...)
  local rest = { ... }
  if n == 0 then return function() return #rest end end
  local inner = counter(n - 1, n, ...)
  return function() n = n + 1 return inner() + n end
end
local function depth(n) if n == 0 then return 0 end return 1 + depth(n - 1) end
return counter(6)() .. " " .. depth(300) .. " " .. select("#", table.unpack({}, 1, 2000))

-- coroutines
local function check(ok, ...) if not ok then error(..., 0) end return ... end
local inner = coroutine.wrap(function(...)
  for i = 1, 3 do check(pcall(coroutine.yield, { i }, ...)) end
end)
local outer = coroutine.create(function(...)
  while true do coroutine.yield(inner(...)) end
end)
local text = ""
for _ = 1, 3 do text = text .. check(coroutine.resume(outer, table.unpack({}, 1, 60)))[1] end
return text

-- errors
local function message(ok, text)
  if text:find("not enough memory") then error(text, 0) end
  return text
end
return message(pcall(function() local t = {} return t.x.y end))
  .. message(pcall(string.rep))
  .. message(xpcall(function() error("thrown") end, function(e) return debug.traceback(e) end))
  .. message(pcall(coroutine.wrap(function() return {} < {} end)))

-- strings
local text = ("word "):rep(30, "-"):upper():lower():reverse()
local parts = {}
for word, at in text:sub(1, 30):gmatch("(%a+)()") do parts[#parts + 1] = word .. at .. 0.5 end
table.sort(parts, function(a, b) return a .. "" > b end)
local packed = string.pack("s2zd", text, "name", 1.5)
return table.concat(parts, ",") .. text:gsub("dr(o)", "%1%1") .. text:gsub("%s", function() return 1 end, 3)
  .. ("%5s %q %.2f"):format(text, "a\n", 1) .. string.unpack("s2", packed) .. utf8.char(228, 8364)
  .. text:match("(w)%- (.*)$") .. os.date("!%Y", 0)

-- the table library
local list = table.pack(5, 3, 8, 1)
for i = 1, 20 do table.insert(list, 1, i % 7) end
table.move(list, 1, 20, 15)
table.sort(list)
table.remove(list, 1)
return table.concat(table.move(list, 1, 30, 1, {}), " ")

-- loading
local function check(value, failure) return value or error(failure, 0) end
local source = "local a = ... return function() return a .. 'a constant that is long enough not to be interned' end"
local lines = source:gmatch("[^=]*=?")
local copy = check(load(string.dump(check(load(function() return lines() end)))))
package.preload.module, package.loaded.module = function(name) return { name = name } end, nil
return copy(require("module").name)()

-- the collector
local weak, finalized = setmetatable({}, { __mode = "k" }), {}
local key = {}
for i = 1, 5 do weak[{}] = i end
weak[key] = { key }
for i = 1, 3 do setmetatable({}, { __gc = function(dead) pcall(rawset, finalized, i, dead) end }) end
collectgarbage()
collectgarbage()
return tostring(next(weak) == key and next(weak, key) == nil)

-- debugging
local lines = {}
local thread = coroutine.create(function(a)
  local b = a + 1
  return debug.getlocal(1, 2) .. debug.getinfo(1, "SlnfutL").short_src
end)
debug.sethook(thread, function(event, line) lines[#lines + 1] = event .. (line or "") end, "crl")
local ok, result = coroutine.resume(thread, 1)
return ok and result .. #lines or error(result, 0)

-- files
local function check(value, failure) return value or error(failure, 0) end
local file = check(io.tmpfile())
check(file:write("first\n", 12.5, " rest ", ("x"):rep(100)))
file:seek("set")
local line, number = file:read("l", "n")
local text = line .. number .. file:lines(3)() .. file:read("a")
file:close()
return text

-- closing at 5.4
local log = {}
local function guard(name) return setmetatable({}, { __close = function() log[#log + 1] = name .. "!" end }) end
local thread = coroutine.wrap(function()
  local first <close> = guard "first"
  for _ in next, { 1 }, nil, guard "loop" do
    local second <close> = guard "second"
    coroutine.yield()
  end
  return table.unpack({}, 1, 30)
end)
thread()
thread()
return table.concat(log)
