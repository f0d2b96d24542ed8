-- An _ENV that falls back to _G sees additions to either.
local function probe(site, ...)
  local first = site(...)
  for _ = 1, 200 do assert(rawequal(site(...), first)) end
  print(first)
end
local sandbox = setmetatable({}, { __index = _G })
local get = load("return answer", "=t", "t", sandbox)
probe(get) --> nil
answer = "outer"
probe(get) --> outer
for i = 1, 100 do _G["filler" .. i], sandbox["local" .. i] = i, i; assert(get() == "outer") end
sandbox.answer = "inner"
probe(get) --> inner
sandbox.answer, answer = nil, "changed"
probe(get) --> changed
