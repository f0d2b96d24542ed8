-- An old function's constants and caches are safe when it first runs late.
local make = load("return { alpha = 'one', beta = function() return 'two' end }")
local function extend(t) t.gamma = "three"; return t end
collectgarbage(); collectgarbage()
for _ = 1, 4 do
  extend(make())
  collectgarbage("step")
  for i = 1, 50 do local _ = { ["filler" .. i] = i } end
end
local t = extend(make())
print(t.alpha, t.beta(), t.gamma) --> one	two	three
