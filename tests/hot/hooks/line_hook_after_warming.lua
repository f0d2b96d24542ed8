-- A line hook set on hot code sees every line.
local run = load("local t = ...\nlocal a = t.x\nlocal b = a.y\nif b\n< 5 then\nb = b + 1\nend\nreturn b", "=t")
local argument, seen = { x = { y = 1 } }, {}
for _ = 1, 200 do run(argument) end
debug.sethook(function(_, line) if debug.getinfo(2, "S").source == "=t" then seen[line] = true end end, "l")
run(argument)
debug.sethook()
print(seen[1], seen[2], seen[3], seen[5], seen[6], seen[7], seen[8])
--> true	true	true	true	true	nil	true
