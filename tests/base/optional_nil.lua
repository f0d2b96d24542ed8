-- An explicit nil for an optional argument selects the default, as omitting it does.
local function try(label, ...) print(label, pcall(...)) end
local noon = os.time{year = 2011, month = 3, day = 9}
print(os.date(nil, noon) == os.date("%c", noon), type(os.date(nil)), type(os.date("%Y", nil)))
--> true	string	string
print(math.type(os.time(nil)), os.date("!%c|%x|%X|%p|%j", 1300000000))
--> integer	Sun Mar 13 07:06:40 2011|03/13/11|07:06:40|AM|072
try("sub", string.sub, "garden", 3, nil); try("byte", string.byte, "garden", nil, nil)
--> sub	true	rden
--> byte	true	103
try("find", string.find, "a.b", ".", nil, nil); try("match", string.match, "ab", ".", nil)
--> find	true	1	1
--> match	true	a
try("gsub", string.gsub, "aaa", "a", "b", nil); try("rep", string.rep, "ab", 2, nil)
--> gsub	true	bbb	3
--> rep	true	abab
try("concat", table.concat, {1, 2, 3}, nil, nil, nil); try("unpack", table.unpack, {1, 2}, nil, nil)
--> concat	true	123
--> unpack	true	1	2
try("remove", table.remove, {1, 2}, nil); try("sort", table.sort, {2, 1}, nil)
--> remove	true	2
--> sort	true
try("tonumber", tonumber, "1.5", nil); try("log", math.log, 1, nil); try("atan", math.atan, 0, nil)
--> tonumber	true	1.5
--> log	true	0.0
--> atan	true	0.0
try("utf8", utf8.len, "abc", nil, nil); try("offset", utf8.offset, "abc", 2, nil)
--> utf8	true	3
--> offset	true	2
try("string.unpack", string.unpack, "B", "A", nil); try("gc", collectgarbage, nil)
--> string.unpack	true	65	2
--> gc	true	0
print(load("return 'loaded'", nil, nil)(), table.move({5}, 1, 1, 2, nil)[2]) --> loaded	5
-- These functions count their arguments, so nil is not the same as nothing.
try("random", math.random, 1, nil); try("max", math.max, 1, nil); try("char", string.char, nil)
--> random	false	bad argument #2 to 'math.random' (number expected, got nil)
--> max	false	attempt to compare number with nil
--> char	false	bad argument #1 to 'string.char' (number expected, got nil)
try("tostring", tostring); try("tostring", tostring, nil); try("setmetatable", setmetatable, {})
--> tostring	false	bad argument #1 to 'tostring' (value expected)
--> tostring	true	nil
--5.3> setmetatable	false	bad argument #2 to 'setmetatable' (nil or table expected)
--5.4> setmetatable	false	bad argument #2 to 'setmetatable' (nil or table expected, got no value)
