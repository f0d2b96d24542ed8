-- A metatable put on _G applies to sites that ran without one.
local function hot(site, ...) for _ = 1, 200 do site(...) end end
local function fails(f, ...) print((select(2, pcall(f, ...)):gsub("^[^\n]-:%d+: ", ""))) end
local function get() return undeclared end
local function set(v) scratch = v; scratch = nil end
hot(get)
hot(set, 1)
setmetatable(_G, { __index = function(_, k) error("read " .. k, 0) end, __newindex = function(_, k) error("write " .. k, 0) end })
fails(get)    --> read undeclared
fails(set, 1) --> write scratch
