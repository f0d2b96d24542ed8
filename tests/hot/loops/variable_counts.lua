-- A loop with one variable, or with more than the iterator gives, is adjusted.
local function run(t)
  local text = ""
  for k in pairs(t) do text = text .. k end
  for k, v, extra, more in pairs(t) do text = text .. k .. v .. tostring(extra) .. tostring(more); extra, more = 1, 2 end
  for i, v, extra in ipairs(t) do text = text .. i .. v .. tostring(extra); extra = 1 end
  return text
end
for _ = 1, 50 do run { "a" } end
print(run { "a", "b" }) --> 121anilnil2bnilnil1anil2bnil
