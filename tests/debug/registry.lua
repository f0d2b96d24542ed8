-- The registry holds the main thread and the globals.
local registry = debug.getregistry()
print(registry[1] == coroutine.running(), registry[2] == _G, registry._PRELOAD == package.preload)
--> true	true	true
