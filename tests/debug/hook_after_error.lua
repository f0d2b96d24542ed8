-- Hooks go on firing after one of them has raised an error.
local chunk, count = load("local a = 1\nlocal b = 2\nlocal c = 3", "=t"), 0
debug.sethook(function()
  if debug.getinfo(2, "S").source ~= "=t" then return end
  count = count + 1
  if count == 2 then error("stop", 0) end
end, "l")
local first, second = pcall(chunk), pcall(chunk)
debug.sethook()
print(first, second, count) --> false	true	5
