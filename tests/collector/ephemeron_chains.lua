-- A chain through several ephemeron tables lives exactly as long as its head.
local function count(t) local n = 0; for _ in next, t do n = n + 1 end; return n end
local tables = { setmetatable({}, { __mode = "k" }), setmetatable({}, { __mode = "k" }) }
local function chain()
  local head = {}
  for i = 1, 100 do
    local key = {}
    tables[i % 2 + 1][key], head = { head }, key
  end
  return head
end
root = chain()
collectgarbage()
print(count(tables[1]), count(tables[2])) --> 50	50
root = nil
collectgarbage()
print(count(tables[1]), count(tables[2])) --> 0	0
