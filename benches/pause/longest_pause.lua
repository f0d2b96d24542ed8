-- Prints the longest time, in milliseconds, that the program was held up while it made garbage with
-- a large heap alive. The object counts are fixed: lua5.4 counts them as about 500 MB.
-- The first argument, if any, is a collector mode to select.
local GROUPS, GROUP_SIZE = 1635, 1000
local BATCHES, BATCH_SIZE = 200000, 50

if arg[1] then collectgarbage(arg[1]) end

local function record(id)
  return { id = id, name = "record " .. id, position = { id, id + 0.5, 0 }, active = true }
end

local live = {}
for g = 1, GROUPS do
  local group = {}
  for i = 1, GROUP_SIZE do group[i] = record(g * GROUP_SIZE + i) end
  live[g] = group
end
collectgarbage()
local megabytes = collectgarbage("count") / 1024

-- The loop allocates several times the live size, so that whole cycles fall inside it. Each batch
-- also replaces a few old records, which a generational collector cannot reclaim cheaply.
local clock, longest, seed = os.clock, 0, 1
local before = clock()
for _ = 1, BATCHES do
  for i = 1, BATCH_SIZE do
    seed = seed * 16807 % 2147483647
    if i % 5 == 0 then
      live[seed % GROUPS + 1][seed % 997 + 1] = record(seed % 10000000)
    else
      local scratch = { seed, i, i, i }
      seed = scratch[1]
    end
  end
  local now = clock()
  if now - before > longest then longest = now - before end
  before = now
end
print(string.format("%.3f ms longest pause, %.0f MB live", longest * 1000, megabytes))
