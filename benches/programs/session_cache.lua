-- A least-recently-used cache of records: objects live long enough to grow old, then die, and old
-- objects keep receiving young ones.
-- bench: allocation-heavy
local REQUESTS = 160000

local Cache = {}
Cache.__index = Cache

function Cache.new(capacity)
  local ring = {}
  ring.newer, ring.older = ring, ring
  return setmetatable({ capacity = capacity, size = 0, entries = {}, ring = ring }, Cache)
end

local function unlink(entry)
  entry.newer.older = entry.older
  entry.older.newer = entry.newer
end

function Cache:touch(entry)
  local ring = self.ring
  entry.older, entry.newer = ring.older, ring
  ring.older.newer = entry
  ring.older = entry
end

function Cache:get(key)
  local entry = self.entries[key]
  if entry then
    unlink(entry)
    self:touch(entry)
    return entry.value
  end
end

function Cache:put(key, value)
  if self.size == self.capacity then
    local oldest = self.ring.newer
    unlink(oldest)
    self.entries[oldest.key] = nil
  else
    self.size = self.size + 1
  end
  local entry = { key = key, value = value }
  self.entries[key] = entry
  self:touch(entry)
end

local cache, seed, misses, visits = Cache.new(40000), 5, 0, 0
for request = 1, REQUESTS do
  seed = seed * 16807 % 2147483647
  local user = seed % (request % 2 == 0 and 20000 or 400000)
  local key = "session:" .. user
  local session = cache:get(key)
  if not session then
    misses = misses + 1
    session = { user = { id = user, name = "user" .. user }, history = {}, created = request }
    cache:put(key, session)
  end
  local history = session.history
  history[#history + 1] = { page = request % 50, at = request }
  if #history > 4 then table.remove(history, 1) end
  visits = visits + #history
end
print(misses, visits, cache.size)
