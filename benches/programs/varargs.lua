-- An event emitter and function helpers that pass `...` along, count it, pack it and unpack it.
local EVENTS = 280000
local unpack = table.unpack or unpack

local function pack(...) return { n = select("#", ...), ... } end

local function sum(...)
  local total = 0
  for i = 1, select("#", ...) do total = total + (select(i, ...) or 0) end
  return total
end

local function largest(first, ...)
  if select("#", ...) == 0 then return first end
  return math.max(first, largest(...))
end

local function partial(f, ...)
  local bound = { ... }
  return function(...)
    local arguments = { unpack(bound) }
    for _, value in ipairs { ... } do arguments[#arguments + 1] = value end
    return f(unpack(arguments))
  end
end

local function compose(f, g) return function(...) return f(g(...)) end end
local function rotate(first, second, ...) return second, first, ... end

local Emitter = { handlers = {} }
function Emitter:on(event, handler)
  self.handlers[event] = self.handlers[event] or {}
  table.insert(self.handlers[event], handler)
end
function Emitter:emit(event, ...)
  for _, handler in ipairs(self.handlers[event]) do handler(...) end
end

local total, last = 0, pack()
local function add(value) total = (total + value) % 1000003 end
Emitter:on("move", compose(add, sum))
Emitter:on("move", function(...) last = pack(...) end)
Emitter:on("hit", compose(add, compose(largest, rotate)))
Emitter:on("hit", compose(add, partial(sum, 1, 2)))

for i = 1, EVENTS do
  Emitter:emit("move", i, nil, i % 7, 3)
  if i % 2 == 0 then Emitter:emit("hit", i % 11, i % 13, i % 17) end
  add(sum(unpack(last, 1, last.n)))
end
print(total)
