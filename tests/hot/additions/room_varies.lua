-- Tables with the same keys may have different room for more.
local function extend(t) t.b, t.c, t.d, t.e, t.f, t.g, t.h, t.i, t.j = 2, 3, 4, 5, 6, 7, 8, 9, 10; return t end
local function sum(t) local total = 0; for _, v in pairs(t) do total = total + v end; return total end
local makers = {
  function() return { a = 1 } end,
  function() local t = {}; t.a = 1; return t end,
  function() return { a = 1, x = nil, y = nil, z = nil } end,
  function() local t = { 0, 0, 0 }; t.a = 1; return t end,
}
local total = 0
for i = 1, 200 do total = total + sum(extend(makers[i // 20 % 4 + 1]())) end
print(total) --> 11000
