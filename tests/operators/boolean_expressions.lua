-- Every small expression has the same value as a result, in a local and as a condition.
local atoms = { { "n" }, { "f", false }, { "x", 7 }, { "(x < 9)", true }, { "not x", false }, { "nil" }, { "1", 1 } }
local function combine(left, right, into)
  for _, a in ipairs(left) do
    for _, b in ipairs(right) do
      local both, either = b[2], a[2]
      if not a[2] then both, either = a[2], b[2] end
      into[#into + 1] = { "(" .. a[1] .. " and " .. b[1] .. ")", both }
      into[#into + 1] = { "(" .. a[1] .. " or " .. b[1] .. ")", either }
    end
  end
  return into
end
local wrong, cases = 0, combine(combine(atoms, atoms, {}), { atoms[2], atoms[4] }, {})
for _, case in ipairs(cases) do
  local source = "local n, f, x = nil, false, 7; local v = E; if E then return v, true, not E end return v, false, not E"
  local value, taken, negated = load((source:gsub("E", case[1])))()
  if value ~= case[2] or taken == negated or negated ~= not case[2] then wrong = wrong + 1 end
end
print(#cases, wrong) --> 392	0
