-- Library functions that call back into Lua cannot be yielded across.
local function attempt(...) print(select(2, coroutine.wrap(pcall)(...))) end
local function pause() coroutine.yield() end
attempt(table.sort, { 1, 2 }, pause)                        --> attempt to yield across a C-call boundary
attempt(string.gsub, "a", ".", pause)                       --> attempt to yield across a C-call boundary
attempt(tostring, setmetatable({}, { __tostring = pause })) --> attempt to yield across a C-call boundary
attempt(table.concat, setmetatable({}, { __len = pause }))  --> attempt to yield across a C-call boundary
attempt(string.gsub, "a", ".", function() return tostring(coroutine.isyieldable()) end) --> false	1
package.preload.pausing = pause
attempt(require, "pausing") --> attempt to yield across a C-call boundary
