-- A hook may edit a class between two instructions of a hot function.
local Class = { value = "old" }
local object = setmetatable({}, { __index = setmetatable({}, { __index = Class }) })
local run = load("local o = ...\nlocal a = o.value\nlocal b = o.value\nreturn a, b", "=t")
for _ = 1, 200 do run(object) end
debug.sethook(function(_, line)
  if line == 3 and debug.getinfo(2, "S").source == "=t" then getmetatable(object).__index.value = "new" end
end, "l")
local a, b = run(object)
debug.sethook()
print(a, b) --> old	new
