-- A traversal carries on from its place when a hook is set or cleared in the middle.
local t, sum, visits = {}, 0, 0
for i = 1, 60 do t[i], t["k" .. i] = i, i end
for _, iterate in ipairs { pairs, ipairs } do
  for _, v in iterate(t) do
    sum, visits = sum + v, visits + 1
    if visits % 14 == 0 then debug.sethook(function() end, "crl") elseif visits % 7 == 0 then debug.sethook() end
  end
end
debug.sethook()
print(sum, visits) --> 5490	180
