-- Tables that start alike and then gain different keys each keep their own.
local function grow(first, second) local t = { base = 0 }; first(t); second(t); return t end
local function addA(t) t.a = "A" end
local function addB(t) t.b = "B" end
local function addC(t) t.c = "C" end
local function read(t) return (t.a or "-") .. (t.b or "-") .. (t.c or "-") end
for _ = 1, 200 do read(grow(addA, addB)) end
print(read(grow(addB, addA)), read(grow(addA, addC)), read(grow(addC, addB)), read(grow(addA, addA)), read(grow(addA, addB)))
--> AB-	A-C	-BC	A--	AB-
