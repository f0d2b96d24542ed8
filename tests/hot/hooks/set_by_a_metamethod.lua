-- A hook set inside a metamethod applies to the rest of the function that triggered it.
local run, seen = load("local t = ...\nlocal a = t.x\nlocal b = a + 1\nreturn b", "=t"), {}
for _ = 1, 200 do run { x = 1 } end
local function hook(_, line) if line > 2 and debug.getinfo(2, "S").source == "=t" then seen[#seen + 1] = line end end
run(setmetatable({}, { __index = function() debug.sethook(hook, "l"); return 1 end }))
debug.sethook()
print(table.concat(seen, " ")) --> 3 4
