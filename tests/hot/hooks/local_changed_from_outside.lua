-- A local that has only held integers may be given another type through the debug library.
local function run(poke)
  local n, t = 1, { x = 1 }
  poke()
  return n + 1, t.x
end
for _ = 1, 200 do run(os.clock) end
print(run(function() debug.setlocal(2, 2, 0.5); debug.setlocal(2, 3, { y = 0, x = "other" }) end)) --> 1.5	other
