-- A method that disappears, or stops being a function, gives the usual message.
local function hot(site, ...) for _ = 1, 200 do site(...) end end
local function fails(f, ...) print((select(2, pcall(f, ...)):gsub("^[^\n]-:%d+: ", ""))) end
local Class = { run = function() return 1 end }
local object = setmetatable({}, { __index = Class })
local function call(receiver) return (receiver:run()) end
hot(call, object)
Class.run = nil
fails(call, object) --> attempt to call a nil value (method 'run')
Class.run = "text"
fails(call, object) --> attempt to call a string value (method 'run')
Class.run = setmetatable({}, { __call = function(_, self) return self == object end })
print(call(object)) --> true
Class.run = type
print(call(object)) --> table
fails(call, nil)    --> attempt to index a nil value (local 'receiver')
