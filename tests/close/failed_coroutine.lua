-- An error leaves a coroutine's variables open until it is closed; wrap closes them at once.
-- test: only 5.4
local function closer(name)
  return setmetatable({}, { __close = function(_, problem) print("close", name, problem) end })
end
local function body() local a <close> = closer "a"; error("boom", 0) end
local thread = coroutine.create(body)
print(coroutine.resume(thread)) --> false	boom
print(coroutine.close(thread))
--> close	a	boom
--> false	boom
print(pcall(coroutine.wrap(body)))
--> close	a	boom
--> false	boom
