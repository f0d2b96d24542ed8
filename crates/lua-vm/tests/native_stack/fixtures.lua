-- The values that the cases name. Each global becomes a local of the cases that use it.
one, two, zero, minus, half, huge, greatest = 1, 2, 0, -3, 0.5, 1 / 0, 0x7fffffffffffffff
yes, name, other, absent, digits = true, "x", "y", "missing", "10"
long = "a string that is too long to be interned, so it compares by its bytes"
longer = long .. long .. long .. long
record, list, holes, empty = { x = 1, y = 2 }, { 1, 2, 3 }, { 1, nil, 3, nil }, {}
map = { 1, [name] = 1, [half] = 1, [long] = 1, [100] = 1, [record] = 1, [true] = 1 }
many = {}
for index = 1, 100 do many[index] = index end

function nothing() end
function first(a) return a end
function both(a, b) return a, b end
function third(_, _, c) return c end
function all(...) return ... end
function skip(_, _, ...) return ... end
function descend(depth) if depth > 0 then return 1 + descend(depth - 1) end return 0 end
function spread(count, ...) if count == 0 then return ... end return spread(count - 1, 1, ...) end
function count_up(limit, index) if index < limit then return index + 1, 1, 2 end end
function tail(f, a) return f(a) end
function tail_bare(f) return f() end
function tail_open(f, ...) return f(...) end
function tail_spread(f, count) return f(spread(count)) end
function tail_closing(f) local a = function() return f end return f(a) end
function capture(count)
  local a
  if count then a = function() return a end end
  if count == 0 then return elseif count == 2 then return a, a elseif count == 3 then return a, all() end
  return a
end

local base = { inherited = 1, method = nothing, [1] = 1 }
local class = setmetatable({}, { __index = base })
class.__index = class
object = setmetatable({ x = 1 }, class)
cleared = setmetatable({ inherited = 1, method = 1 }, class)
cleared.inherited, cleared.method = nil, nil
plain = setmetatable({ x = 1, method = nothing }, {})
dictionary = setmetatable({ [half] = 1 }, class)
deep = base
for _ = 1, 20 do deep = setmetatable({}, { __index = deep }) end
forwarding = setmetatable({}, { __newindex = {} })

-- Objects with every metamethod, in Lua, in Rust, with extra arguments and by way of a table.
local function overloading(handler, index)
  local metatable = { __index = index }
  for _, event in next, {
    "newindex", "len", "eq", "add", "sub", "mul", "mod", "pow", "div", "idiv", "band", "bor",
    "bxor", "shl", "shr", "unm", "bnot", "lt", "le", "concat", "call", "close",
  } do metatable["__" .. event] = handler end
  return setmetatable({}, metatable), setmetatable({}, metatable)
end
scripted, scripted_too = overloading(first, function() return nothing end)
native, native_too = overloading(native_closure, create)
variadic, variadic_too = overloading(all, function(...) return nothing, ... end)
ordered = setmetatable({}, { __lt = first })
setmetatable(userdata, { __index = base, __newindex = nothing, __len = first, __eq = first })
setmetatable("", { __index = base, __add = first })

-- Each call gives the next of many receivers, so that a site never settles.
local receivers, turn = { object, cleared, dictionary, deep, scripted, userdata, name }, 0
for _, key in next, { "a", "b", "c" } do receivers[#receivers + 1] = setmetatable({ [key] = 1 }, class) end
receivers[#receivers + 1] = { method = nothing, inherited = 1 }
function varied() turn = turn % #receivers + 1 return receivers[turn] end
local shapes = { { x = 1 }, { a = 1, x = 1 }, { b = 1 }, { [half] = 1, x = 1 }, scripted, userdata }
function varied_store() turn = turn % #shapes + 1 return shapes[turn] end
function fresh() return setmetatable({}, { __index = class }) end
function edit_class() class.__index = class end

local function echo(...) while true do yield(...) end end
coroutine, generator = create(echo), wrap(echo)
resume(coroutine, 1)
generator(1)
