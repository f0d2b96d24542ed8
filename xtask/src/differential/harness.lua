-- Runs generated programs, each with globals of its own, and prints what they show.
local type, select, rawset, next, math_type, format = type, select, rawset, next, math.type, string.format
local trace, count

local function show(...)
  local values = { ... }
  for index = 1, select("#", ...) do
    local value = values[index]
    local kind = math_type(value) or type(value)
    if kind == "float" then
      value = value ~= value and "nan" or format("%.17gf", value)
    elseif kind == "boolean" then
      value = value and "true" or "false"
    elseif kind == "string" then
      -- Lua 5.4.4 gives these two errors the line of an earlier instruction.
      value = value:match("attempt to divide by zero") or value:match("attempt to perform 'n.*") or value
    elseif kind ~= "integer" then
      value = kind
    end
    trace[count + 1], trace[count + 2], count = value, " ", count + 2
  end
  trace[count + 1], count = "\n", count + 1
end

local helpers = {
  show = show,
  try = function(...) show(pcall(...)) end,
  greater = function(a, b) return a > b end,
  events = { "__add", "__sub", "__mul", "__div", "__mod", "__idiv", "__unm", "__lt", "__le", "__call" },
}

-- Something of every pair, whatever their order.
function helpers.summary(container)
  local sum = 0
  for key, value in next, container do
    sum = sum + 1000 + (math_type(key) == "integer" and key or 0) * (math_type(value) == "integer" and value or 1)
  end
  return sum
end

function helpers.in_coroutine(body, ...)
  local thread = coroutine.create(body)
  for _ = 1, 4 do
    if coroutine.status(thread) ~= "dead" then show(coroutine.resume(thread, ...)) end
  end
end

function helpers.closer(name)
  return setmetatable({}, { __close = function(_, failure) show("close", name, failure) end })
end

local function copy(from, to)
  for key, value in next, from do rawset(to, key, value) end
  return to
end
copy(_G, helpers)

-- It is compiled with each program, so that its sites start cold.
local fill = "local function fill(o, n) o.x = n if n > 1 then o.y = 2 end o.w = n return o end "

local function run(seed, source)
  trace, count, string.size = {}, 0, string.len
  local library = setmetatable({ math = copy(math, {}) }, { __index = helpers })
  local globals = setmetatable({ library = library }, { __index = library })
  if seed % 2 == 0 then copy(helpers, globals).math = library.math end
  show(pcall(assert(load(fill .. source, "=program", "t", globals))))
  debug.sethook()
  io.write("program ", seed, "\n", table.concat(trace), "end of program\n")
  io.flush()
end

