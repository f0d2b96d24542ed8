-- No value, one nil and several values stay distinct wherever lists are passed.
local function count(...) return select("#", ...) end
local function none() end
local function trio() return "a", nil, nil end
local function relay(...) do local inner = table.pack(...); return inner.n, count(...) end end
print(count(), count(nil), count(none()), count((none())), count(none(), none())) --> 0	1	0	1	1
print(count(trio()), count(trio(), 0), count(0, trio()), count((trio()))) --> 3	2	4	1
print(relay()); print(relay(nil, nil)); print(relay(1, trio()))
--> 0	0
--> 2	2
--> 4	4
local function skip(_, _, ...) return count(...), ... end
print(skip()); print(skip(1, 2)); print(skip(1, trio()))
--> 0
--> 0
--> 2	nil	nil
local empty = none()
print(type(empty), count(empty), (pcall(type))) --> nil	1	false
local function bigger(v) return trio() ~= v end
print(count(bigger(1)), count(pcall(none)), count(pcall(trio))) --> 1	1	4
print(count(table.unpack({}, 1, 3)), count(table.unpack({})), count(("x"):byte(2))) --> 3	0	0
print(select(-2, "p", "q", "r")); print(count(select(4, "p", "q", "r")))
--> q	r
--> 0
print(count(coroutine.wrap(none)()), count(coroutine.resume(coroutine.create(trio)))) --> 0	4
print(load("return select('#', ...)", "=chunk")()) --> 0
