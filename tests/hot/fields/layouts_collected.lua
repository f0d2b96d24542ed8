-- A site is not fooled by a new layout that takes the place of a collected one.
local function get(t) return t.wanted end
local function set(t, v) t.wanted = v end
local wrong = 0
for round = 1, 40 do
  local fields = ("a%d = 'no', b%d = 'no', "):format(round, round):sub(1, round % 2 == 0 and -1 or 0)
  local t = load("return { " .. fields .. (round % 3 == 0 and "" or "wanted = 'old', ") .. "z" .. round .. " = 'no' }")()
  if get(t) ~= (round % 3 ~= 0 and "old" or nil) then wrong = wrong + 1 end
  for i = 1, 10 do set(t, i); if get(t) ~= i or t["z" .. round] ~= "no" then wrong = wrong + 1 end end
  t = nil
  collectgarbage()
end
print(wrong) --> 0
