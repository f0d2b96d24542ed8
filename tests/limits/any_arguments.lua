-- A library function gives a result or an error whatever it is passed, even when its callbacks
-- overwrite its stack and its upvalues. The arguments of the script are a seed and a count.
-- test: no-reference: the reference trusts what the debug library can change
-- test: heavy
local state, rounds = tonumber(arg[1] or 1), tonumber(arg[2] or 5000)
local pcall, type, unpack, setlocal, getinfo, setupvalue = pcall, type, table.unpack, debug.setlocal, debug.getinfo, debug.setupvalue
local function random(count)
  state = state * 6364136223846793005 + 1442695040888963407
  return (state >> 33) % count + 1
end

local values = {
  0, 1, 2, 3, -1, -2, 31, 64, 255, 300, 0.5, -0.0, 0 / 0, 1 / 0, 2 ^ 63, 1 << 53, 1 << 62, math.maxinteger, math.mininteger,
  -(1 << 31), "", "a", "abc", "10", "%", "%d%s", "(.)", "()", "%1", "i3z", "s1", "\0", "\u{20ac}\xff", "*t", "!%c", "n", "l", "set",
  "end", "return 1", ("long "):rep(20), true, false, {}, { 3, 1, 2 }, { "b", "a" }, { year = 2000, month = 1, day = 1 },
}
local function any() return values[random(#values + 2)] end
local function meddle()
  local frame = getinfo(2, "f")
  if frame and random(2) == 1 then
    pcall(setlocal, 3, random(6), any())
    if getinfo(frame.func, "S").what == "C" then setupvalue(frame.func, random(3), any()) end
  end
  -- An error now and then ends the loops that a huge argument starts.
  return random(12) > 1 and any() or error("enough")
end
local events = { __index = meddle, __newindex = meddle, __len = meddle, __lt = meddle, __tostring = meddle, __call = meddle }
for _, value in ipairs { meddle, setmetatable({}, events), setmetatable({ 1, 2, 3 }, events), io.tmpfile(), coroutine.create(meddle) } do
  for _ = 1, 3 do values[#values + 1] = value end
end

-- These reach outside the script, change how it runs, or may rightly take for ever.
local left_out = {}
for name in ([[collectgarbage dofile loadfile print warn require debug sethook setmetatable setlocal setupvalue upvaluejoin
  getlocal getupvalue getregistry getinfo getmetatable move yield]]):gmatch("%a+") do
  left_out[name] = true
end
local functions = { os.date, os.time, os.difftime, io.type }
local files = getmetatable(io.stdout).__index
for _, name in ipairs { "read", "lines", "setvbuf", "write" } do functions[#functions + 1] = files[name] end
for _, library in ipairs { _G, coroutine, debug, math, string, table, utf8, rawget(_G, "bit32") } do
  for name, f in pairs(library) do
    if type(f) == "function" and not left_out[name] then functions[#functions + 1] = f end
  end
end

local successes = 0
for _ = 1, rounds do
  local ok, result = pcall(functions[random(#functions)], unpack({ any(), any(), any(), any() }, 1, random(5) - 1))
  successes = successes + (ok and 1 or 0)
  if ok and type(result) == "function" and getinfo(result, "S").what == "C" then
    pcall(result)
    setupvalue(result, random(4), any())
    pcall(result, any(), any())
  end
end
print(successes > rounds // 10) --> true
