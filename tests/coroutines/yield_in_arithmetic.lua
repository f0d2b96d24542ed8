-- Every arithmetic metamethod may yield, and its result lands in the right place.
local mt = {}
for event in ("add sub mul div mod pow idiv band bor bxor shl shr unm bnot len"):gmatch("%a+") do
  mt["__" .. event] = function() return coroutine.yield(event) end
end
local v = setmetatable({}, mt)
local run = coroutine.wrap(function()
  return { v + 1, 1 - v, v * v, v / 2, v % 2, v ^ 2, v // 2, v & 1, 1 | v, v ~ v, v << 1, 1 >> v, -v, ~v, #v }
end)
local result = run()
while type(result) == "string" do result = run(result:upper(), "surplus") end
print(table.concat(result, " ")) --> ADD SUB MUL DIV MOD POW IDIV BAND BOR BXOR SHL SHR UNM BNOT LEN
