-- One site calls one builtin after another.
local function call(f, a, b) local result = f(a, b); return result end
local function after(warm, f) for _ = 1, 200 do call(warm, -2.5, 1) end; return call(f, -2.5, 1) end
print(after(math.floor, math.ceil), after(math.ceil, math.abs), after(math.max, math.min), after(math.min, type))
--> -2	2.5	-2.5	number
print(after(type, math.type), after(math.abs, tostring), after(tostring, assert), after(math.floor, rawequal))
--> float	-2.5	-2.5	false
