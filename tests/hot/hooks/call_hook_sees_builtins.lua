-- A call hook set on hot code sees every builtin and iterator being called.
local function run(t, ...)
  for _ in pairs(t) do end
  for _ in ipairs(t) do end
  local _ = type(t), select("#", ...), math.floor(1.5), ("a"):byte(), pcall(setmetatable, t, nil)
  table.insert(t, 1)
end
for _ = 1, 200 do run {} end
local names = {}
debug.sethook(function() names[#names + 1] = debug.getinfo(2, "n").name or "?" end, "c")
run { 1 }
debug.sethook()
print(table.concat(names, ",", 1, 7)) --> run,pairs,for iterator,for iterator,ipairs,for iterator,for iterator
print(table.concat(names, ",", 8))    --> type,select,floor,byte,pcall,?,insert,sethook
