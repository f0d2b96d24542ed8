-- random stays inside its range and reaches both ends.
local function try(source, ...) print(select(2, pcall(assert(load(source, "=t")), ...))) end
local function dump(t)
  local items = {}
  for k, v in next, t do items[#items + 1] = tostring(k) .. "=" .. tostring(v) end
  table.sort(items)
  return "{" .. table.concat(items, " ") .. "}"
end
local seen = {}
for _ = 1, 300 do
  local float = math.random()
  assert(float >= 0 and float < 1 and math.type(float) == "float")
  seen[math.random(2)], seen[math.random(-3, -1)] = true, true
end
print(dump(seen), math.random(5, 5), math.type(math.random(0, math.maxinteger)))
--> {-1=true -2=true -3=true 1=true 2=true}	5	integer
print(select(2, pcall(math.random, 2, 1)):match("%(.*%)")) --> (interval is empty)
try "math.random(1, 2, 3)"                                 --> t:1: wrong number of arguments
try "math.random(1.5)"                                     --> t:1: bad argument #1 to 'random' (number has no integer representation)
print((pcall(math.random, 0)), (pcall(math.random, math.mininteger, math.maxinteger)))
--5.3> false	false
--5.4> true	true
