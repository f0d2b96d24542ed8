-- Fields are separated by commas or semicolons, and one may trail.
local function dump(t)
  local items = {}
  for k, v in next, t do items[#items + 1] = tostring(k) .. "=" .. tostring(v) end
  table.sort(items)
  return "{" .. table.concat(items, " ") .. "}"
end
local a = "key"
print(dump {}, dump { 1, 2 }, dump { ["a"] = 1 }, dump { [a] = 1 }, dump { a = 1 })
--> {}	{1=1 2=2}	{a=1}	{key=1}	{a=1}
print(dump { 1; 2, x = 3; [10] = 4, 5; }) --> {10=4 1=1 2=2 3=5 x=3}
print(({ x = { y = "read" } }).x["y"])    --> read
