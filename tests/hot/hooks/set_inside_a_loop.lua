-- A hook set by a callee takes effect in the hot loop that is running, and stops when cleared.
local events = 0
local function hook() if debug.getinfo(2, "S").source == "=t" then events = events + 1 end end
local loop = load("local toggle, n = ..., 0\nfor i = 1, 300 do\ntoggle(i)\nn = n + i\nend\nreturn n", "=t")
print(loop(function(i) if i == 200 then debug.sethook(hook, "l") elseif i == 210 then debug.sethook() end end), events)
--> 45150	30
