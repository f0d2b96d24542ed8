-- A hot site's registers survive a callee or metamethod that makes the stack grow.
local depth = 0
local function dive(n) if n == 0 then return 0 end return 1 + dive(n - 1) end
local function deep() return dive(depth) end
local v = setmetatable({}, { __index = deep, __newindex = deep, __add = deep, __lt = deep, __len = deep, __call = deep, __eq = deep })
local function site(use) local before, result, after = "b", use(), "a"; return before .. tostring(result) .. after end
for _, use in ipairs {
  function() local n = 1; return n + v.x + n end,
  function() local n = 1; v.x = n; return n end,
  function() local n = 1; return (v + n) + n end,
  function() local n = 1; return v < n and n end,
  function() local n = 1; return #v + v() + n end,
  function() local n = 1; return v == {} and n end,
} do
  depth = 0
  for _ = 1, 50 do site(use) end
  depth = 2000
  print(coroutine.wrap(site)(use))
  --> b2002a
  --> b1a
  --> b2001a
  --> b1a
  --> b4001a
  --> b1a
end
