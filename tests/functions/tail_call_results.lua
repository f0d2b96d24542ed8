-- The results of a tail call are adjusted for the original caller.
local function native(...) return select(2, ...) end
local function lua(...) return native(...) end
local a, b, c = lua(1, 2, 3)
print(a, b, c, (lua(1)), lua(1, 2, 3, 4)) --> 2	3	nil	nil	2	3	4
