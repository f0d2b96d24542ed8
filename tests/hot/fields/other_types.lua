-- A site that has read tables meets values that are not tables.
local function probe(site, ...)
  local first = site(...)
  for _ = 1, 200 do assert(rawequal(site(...), first)) end
  print(first)
end
local function fails(f, ...) print((select(2, pcall(f, ...)):gsub("^[^\n]-:%d+: ", ""))) end
local function get(v) return v.len == string.len end
probe(get, { len = 1 })          --> false
probe(get, "text")               --> true
probe(get, io.stdout)            --> false
fails(get, 7)                    --> attempt to index a number value (local 'v')
fails(get, nil)                  --> attempt to index a nil value (local 'v')
probe(get, { len = string.len }) --> true
