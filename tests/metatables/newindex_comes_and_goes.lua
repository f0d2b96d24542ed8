-- A hot store follows __newindex as it is removed, restored and replaced by a table.
local calls, sink = 0, {}
local function count() calls = calls + 1 end
local metatable = { __newindex = count }
local function store(value)
  local object = setmetatable({}, metatable)
  object.size = value
  return rawget(object, "size")
end
local function run()
  local last
  for value = 1, 5 do last = store(value) end
  return last, calls, sink.size
end
print(run()) --> nil	5	nil
metatable.__newindex = nil
print(run()) --> 5	5	nil
metatable.__newindex = count
print(run()) --> nil	10	nil
metatable.__newindex = sink
print(run()) --> nil	10	5
