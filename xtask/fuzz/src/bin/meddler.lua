-- Runs a damaged function, in surroundings that the bits of a seed choose.
local damaged, seed = ...
local debug, type, xpcall, collectgarbage = debug, type, xpcall, collectgarbage
local getinfo, getlocal, setlocal = debug.getinfo, debug.getlocal, debug.setlocal
local getupvalue, setupvalue, upvaluejoin = debug.getupvalue, debug.setupvalue, debug.upvaluejoin
local state = seed

local function random(count)
  state = state * 6364136223846793005 + 1442695040888963407
  return (state >> 33) % count + 1
end

local values = { 0, 1, -1, 0.5, math.maxinteger, "a", false, {}, { 1, 2, x = 3 }, next, pcall,
  ipairs {}, coroutine.yield, damaged, coroutine.running(), nil }

-- Changes a register or an upvalue of one of the running functions.
local function meddle()
  local level = 1 + random(3)
  local frame = getinfo(level, "fnl")
  if not frame then return end
  local action, value = random(8), values[random(16)]
  if action <= 3 then
    setlocal(level, random(14) - 2, value)
  elseif action <= 5 then
    local _, found = getlocal(level, random(14) - 2)
    values[random(16)] = found
  elseif action == 6 then
    setupvalue(frame.func, random(3), value)
  elseif action == 7 and type(value) == "function" then
    xpcall(upvaluejoin, type, frame.func, random(3), value, random(2))
  else
    collectgarbage("step")
  end
end

if seed & 2 ~= 0 then print = meddle end
if seed & 4 ~= 0 then
  -- Damaged code soon applies an operation to the wrong type. This lets it go on.
  local lenient = {}
  local function answer() return values[random(16)] end
  for event in ("index newindex call add sub mul div mod idiv unm band concat len lt le close")
      :gmatch("%a+") do
    lenient["__" .. event] = answer
  end
  for _, example in next, { 0, false, next } do debug.setmetatable(example, lenient) end
  debug.setmetatable(nil, lenient)
end

local function attempts()
  if seed & 24 == 24 then debug.sethook(meddle, seed & 32 ~= 0 and "cr" or "", random(40)) end
  -- Sites specialise from their second run.
  for _ = 1, 3 do xpcall(damaged, debug.traceback, 1, "b", values) end
end

if seed & 64 == 0 then return attempts() end
local thread, resume = coroutine.create(attempts), coroutine.resume
for _ = 1, 8 do resume(thread, seed) end
