-- In a large table, the place where a key was may come to hold a different one.
local function probe(site, ...)
  local first = site(...)
  for _ = 1, 200 do assert(rawequal(site(...), first)) end
  print(first)
end
local t = {}
for i = 1, 100 do t["k" .. i] = i end
local function get() return t.k50 end
local function set(v) t.k50 = v end
for i = 1, 200 do set(i) end
probe(get) --> 200
for i = 1, 60 do t["k" .. i] = nil end
for i = 1, 200 do t["n" .. i] = "new" end
probe(get) --> nil
set "back"
local intact = 0
for i = 1, 200 do intact = intact + (t["n" .. i] == "new" and 1 or 0) end
print(get(), intact, t.k61) --> back	200	61
