-- Start and step decide whether a loop counts in integers; the limit is only clipped.
local walk = load([[
  local from, to, by = ...
  local seen = {}
  for v = from, to, by do
    seen[#seen + 1] = tostring(v)
    if #seen == 5 then seen[6] = "..."; break end
  end
  return table.concat(seen, " ")
]], "=loop")
local top, bottom = math.maxinteger, math.mininteger
for i, c in ipairs{
  {4, 6.9, 1}, {6, 3.1, -1}, {4.0, 6, 1}, {4, 5, 0.5}, {-1, -3.5, -1}, {3, 2, 1},
  {7, math.huge, 1}, {7, -math.huge, 1}, {7, -1e300, -2}, {7, 0 / 0, 1},
  {top - 2, top, 1}, {bottom + 2, bottom, -1}, {0, top, top}, {top, 1e19, 3},
  {5, 1, 0}, {5.0, 1, 0.0}, {"2", 3, 1}, {2, {}, 1}, {2, 3, false},
} do
  print(i, pcall(walk, c[1], c[2], c[3]))
  --> 1	true	4 5 6
  --> 2	true	6 5 4
  --> 3	true	4.0 5.0 6.0
  --> 4	true	4.0 4.5 5.0
  --> 5	true	-1 -2 -3
  --> 6	true
  --> 7	true	7 8 9 10 11 ...
  --> 8	true
  --> 9	true	7 5 3 1 -1 ...
  --> 10	true
  --5.3> 11	true	9223372036854775805 9223372036854775806 9223372036854775807 -9223372036854775808 -9223372036854775807 ...
  --5.3> 12	true	-9223372036854775806 -9223372036854775807 -9223372036854775808 9223372036854775807 9223372036854775806 ...
  --5.3> 13	true	0 9223372036854775807 -2 9223372036854775805 -4 ...
  --5.3> 14	true	9223372036854775807 -9223372036854775806 -9223372036854775803 -9223372036854775800 -9223372036854775797 ...
  --5.3> 15	true	5 5 5 5 5 ...
  --5.3> 16	true	5.0 5.0 5.0 5.0 5.0 ...
  --5.4> 11	true	9223372036854775805 9223372036854775806 9223372036854775807
  --5.4> 12	true	-9223372036854775806 -9223372036854775807 -9223372036854775808
  --5.4> 13	true	0 9223372036854775807
  --5.4> 14	true	9223372036854775807
  --5.4> 15	false	loop:3: 'for' step is zero
  --5.4> 16	false	loop:3: 'for' step is zero
  --> 17	true	2.0 3.0
  --5.3> 18	false	loop:3: 'for' limit must be a number
  --5.3> 19	false	loop:3: 'for' step must be a number
  --5.4> 18	false	loop:3: bad 'for' limit (number expected, got table)
  --5.4> 19	false	loop:3: bad 'for' step (number expected, got boolean)
end
-- The bounds are read once, and assigning the control variable does not steer the loop.
local stop, rounds = 3, 0
for v = 1, stop do v = v + 10; stop = 99; rounds = rounds + 1 end
print(rounds) --> 3
