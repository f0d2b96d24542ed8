-- A function reached through __call may end in any tail call, and the caller's variables survive.
local function count(...) return select("#", ...), ... end
local function pair(a, b) return a, b end
local object = setmetatable({}, {
  __call = function(self, kind, n)
    if kind == "vararg" then return count(n, n) end
    if kind == "few" then return pair(n) end
    if kind == "again" then return self("vararg", n) end
    if kind == "native" then return math.max(n, 2) end
  end,
})
local results
for n = 1, 5 do
  local before = "kept"
  results = { before, object("vararg", n), before, (object("few", n)), object("native", n), object("again", n) }
end
print(table.concat(results, " ")) --> kept 2 kept 5 5 2 5 5
