-- The fourth value of a generic for is closed however the loop ends.
-- test: only 5.4
local function closer(name)
  return setmetatable({}, { __close = function(_, problem) print("close", name, problem) end })
end
local function items(name) return next, { 1, 2 }, nil, closer(name) end
for _ in items "finished" do end     --> close	finished	nil
for _ in items "broken" do break end --> close	broken	nil
print((function() for _, v in items "returned" do return v end end)())
--> close	returned	nil
--> 1
pcall(function() for _ in items "failed" do error("boom", 0) end end) --> close	failed	boom
for _ in items "outer" do for _ in items "inner" do goto out end end
::out::
--> close	inner	nil
--> close	outer	nil
