-- A __metatable field hides the metatable and locks it, except from the debug library.
local t = setmetatable({}, { __metatable = false })
print(getmetatable(t), pcall(setmetatable, t, {})) --> false	false	cannot change a protected metatable
print(type(debug.getmetatable(t)), getmetatable(debug.setmetatable(t, nil))) --> table	nil
