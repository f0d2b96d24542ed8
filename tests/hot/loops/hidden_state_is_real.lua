-- The hidden variables of a pairs loop hold what the manual says, and may be changed.
local function run(t, jump)
  local text = ""
  for k, v in pairs(t) do
    local _, iterator = debug.getlocal(1, 4)
    local _, control = debug.getlocal(1, 6)
    assert(iterator == next and control == k)
    if k == 1 and jump then debug.setlocal(1, 6, jump) end
    text = text .. v
  end
  return text
end
for _ = 1, 50 do run { "a", "b" } end
print(run({ "a", "b", "c", "d" }, 3)) --> ad
