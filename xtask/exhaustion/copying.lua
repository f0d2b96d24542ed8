-- A string that there is no room to copy may go to any function: the result is a value or an error.
local huge = ("x"):rep(1 << 24)
local named = { assert(load("local f = ... local " .. huge .. " = f return " .. huge .. "()", huge)) }
named[2] = assert(load("local t = ... return t." .. huge .. "()"))
local anonymous = string.rep
string.rep, _G[huge] = nil, anonymous
local ballast = {}
pcall(function() while true do ballast[#ballast + 1] = anonymous("x", 1 << 21) end end)
for _ = 1, 2 do ballast[#ballast] = nil end
collectgarbage()

-- These would end the script, change its surroundings, make files or run the command "x".
local left_out = {}
for name in ("exit debug print write warn sethook setmetatable output execute popen tmpname close"):gmatch("%a+") do
  left_out[name] = true
end
local calls = 0
local function try(f, ...)
  calls = calls + 1
  xpcall(f, debug.traceback, ...)
end
local file = io.tmpfile()
for _, library in ipairs { _G, coroutine, debug, io, math, os, package, string, table, utf8, getmetatable(file).__index } do
  for name, f in pairs(library) do
    if type(f) == "function" and not left_out[name] then
      try(f, huge)
      try(f, huge, huge, huge)
      try(f, "x", huge, huge)
      try(f, "x", "x", huge)
      try(f, "%s", huge)
      try(f, 1, huge)
      try(f, file, huge)
      try(f, { huge, huge }, huge)
      try(f, setmetatable({}, { __name = huge }))
    end
  end
end
for _, f in ipairs { anonymous, string.char, debug.traceback, function() return debug.getinfo(1), debug.getlocal(2, 2) end } do
  try(named[1], f)
  try(named[2], { [huge] = f })
  try(named[1], function() f() debug.getlocal(2, 2) end)
  try(named[2], { [huge] = function() debug.getinfo(1, "n") f(nil) end })
end
try(os.execute, huge)
try(io.popen, huge)
try(io.output, huge)
try(debug.getinfo, named[1])
try(string.dump, named[1])
try(coroutine.wrap(error), huge)
try(function() return setmetatable({}, { __name = huge }) + 1 end)
try(function() package.path = huge return require "absent" end)
print(calls > 1000) --> true
