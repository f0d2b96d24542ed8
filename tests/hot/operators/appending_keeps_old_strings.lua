-- Appending to a string in a loop never changes an earlier value.
local text, snapshots = "", {}
for i = 1, 200 do
  text = text .. i % 10
  if i % 50 == 0 then snapshots[#snapshots + 1] = text end
end
local branch = snapshots[2] .. "x"
print(#snapshots[1], #snapshots[2], branch:sub(-2), snapshots[3]:sub(100, 101), #text) --> 50	100	0x	01	200
