-- Steps finish a cycle in the end, and say so; a large one does it at once.
-- test: heavy
pcall(collectgarbage, "incremental")
local steps = 0
repeat steps = steps + 1 until collectgarbage("step") or steps > 100000
print(steps <= 100000, collectgarbage("step", 100000)) --> true	true
