-- A wrapped coroutine is a function, so it serves as an iterator.
local function letters(word) return coroutine.wrap(function() for c in word:gmatch(".") do coroutine.yield(c, c:byte()) end end) end
for letter, code in letters "ab" do print(letter, code) end
--> a	97
--> b	98
