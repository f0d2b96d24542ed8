-- Each operator has its own event.
local mt = {}
for event in ("add sub mul mod pow div idiv band bor bxor shl shr unm bnot concat len call"):gmatch("%a+") do
  mt["__" .. event] = function() return event end
end
local v = setmetatable({}, mt)
print(v + 1, v - 1, v * 1, v % 1, v ^ 1, v / 1, v // 1) --> add	sub	mul	mod	pow	div	idiv
print(v & 1, v | 1, v ~ 1, v << 1, v >> 1)              --> band	bor	bxor	shl	shr
print(-v, ~v, v .. "", #v, v())                         --> unm	bnot	concat	len	call
