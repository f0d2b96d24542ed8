-- The fourth argument, even nil, becomes the chunk's first upvalue.
local box = { x = 1 }
load("y = x + 1", "=t", "t", box)()
print(box.y, y, load("return _ENV", "=t", "t", nil)(), load("return _ENV", "=t", "t", 5)(), load("return _ENV")() == _G)
--> 2	nil	nil	5	true
local x = "a local"
print(load("return x")()) --> nil
