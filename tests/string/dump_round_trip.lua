-- A dumped function keeps its constants, nested functions and varargs.
local function sample(a, ...)
  local function twice(x) return x * 2 end
  return twice(a), 1.0, -0.0, math.mininteger, #"a\0b", #("a long string constant, which is not interned at all"), nil, true, ...
end
for _, strip in ipairs { false, true } do
  local copy = load(string.dump(sample, strip))
  debug.setupvalue(copy, 1, _G)
  print(copy(21, "rest"))
  --> 42	1.0	-0.0	-9223372036854775808	3	52	nil	true	rest
  --> 42	1.0	-0.0	-9223372036854775808	3	52	nil	true	rest
end
