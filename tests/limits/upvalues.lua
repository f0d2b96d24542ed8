-- A function has at most 255 upvalues.
local function capture(count)
  local names = {}
  for i = 1, count do names[i] = "v" .. i end
  return load(("local %s = 1; return function() local %s = 2; return function() return %s end end"):format(
    table.concat(names, ",", 1, 150), table.concat(names, ",", 151), table.concat(names, " and 0 or ")), "=t")
end
print(debug.getinfo(capture(255)()()).nups) --> 255
print(capture(256))                         --> nil	t:1: too many upvalues (limit is 255) in function at line 1 near 'end'
