-- A yield goes to the nearest resumer.
local function layer(depth)
  return coroutine.wrap(function()
    local inner = depth > 0 and layer(depth - 1)
    for i = 1, 2 do coroutine.yield(depth .. (inner and inner() or "#" .. i)) end
  end)
end
local top = layer(4)
print(top(), top()) --> 43210#1	43210#2
