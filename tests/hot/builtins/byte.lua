-- string.byte at a hot site still handles every position.
local function hot(site, ...) for _ = 1, 200 do site(...) end end
local function fails(f, ...) print((select(2, pcall(f, ...)):gsub("^[^\n]-:%d+: ", ""))) end
local function byte(s, i) return (string.byte(s, i)) end
local function method(s, i) return (s:byte(i)) end
hot(byte, "abc", 1); hot(method, "abc", 1)
print(byte("abc", 0), byte("abc", 4), byte("abc", -1), byte("abc", -4), byte("abc", nil), byte("abc", 2.0), byte("abc", "3"))
--> nil	nil	99	nil	97	98	99
print(byte(123, 1), byte("\255", 1), method(("x"):rep(99), 99), method("", 1), method("a", math.mininteger))
--> 49	255	120	nil	nil
print(method({ byte = function() return "table" end }, 1)) --> table
fails(byte, "abc", 1.5)                                    --> bad argument #2 to 'byte' (number has no integer representation)
fails(method, "abc", {})                                   --> bad argument #1 to 'byte' (number expected, got table)
