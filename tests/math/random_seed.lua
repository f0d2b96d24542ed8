-- The same seed gives the same sequence.
local function draw(seed) math.randomseed(seed); return math.random(1 << 30) .. " " .. math.random() end
print(draw(7) == draw(7), draw(7) ~= draw(8)) --> true	true
