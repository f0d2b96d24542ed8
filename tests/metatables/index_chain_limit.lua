-- A chain may take 2000 steps.
-- test: heavy
local function fails(f, ...) print((select(2, pcall(f, ...)):gsub("^[^\n]-:%d+: ", ""))) end
local function chain(event, steps)
  local t = { x = "found" }
  for _ = 1, steps do t = setmetatable({}, { [event] = t }) end
  return t
end
local function read(t) return t.x end
local function write(t) t.x = 1; return "stored" end
print(read(chain("__index", 2000)), write(chain("__newindex", 2000))) --> found	stored
fails(read, chain("__index", 2001))     --> '__index' chain too long; possible loop
fails(write, chain("__newindex", 2001)) --> '__newindex' chain too long; possible loop
