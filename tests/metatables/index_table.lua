-- A table as __index redoes the access in that table; rawget does not.
local lamp = setmetatable({ on = false }, { __index = { watts = 40, on = true, "first" } })
print(lamp.watts, lamp[1], lamp.on, lamp.colour) --> 40	first	false	nil
print(rawget(lamp, "watts"))                     --> nil
