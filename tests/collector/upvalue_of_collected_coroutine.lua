-- A closure keeps a local of a coroutine that was collected while suspended.
local witness = setmetatable({}, { __mode = "v" })
local function escape()
  return coroutine.wrap(function()
    local data = { "kept" }
    witness[1] = coroutine.running()
    coroutine.yield(function(new) local old = data; data = new; return old[1] end)
  end)()
end
local swap = escape()
collectgarbage()
print(witness[1], swap { "second" }) --> nil	kept
collectgarbage()
print(swap {}) --> second
