-- An expression of constants has the value that it would have at run time.
local wrong, values = 0, { "0", "-3", "7", "2.5", "-0.0", "64", "0x7fffffffffffffff" }
local function outcome(source)
  local ok, value = pcall(load(source))
  return not ok and "error" or value ~= value and "nan" or tostring(value)
end
for operator in ("+ - * / // % ^ & | ~ << >>"):gmatch("%S+") do
  for i, a in ipairs(values) do
    local b = values[(i * 3 + #operator) % #values + 1]
    local expected = outcome(("local a, b = %s, %s; return a %s b"):format(a, b, operator))
    for _, form in ipairs { "return (A) O (B)", "local a = A; return a O (B)", "local b = B; return (A) O b" } do
      if outcome((form:gsub("%u", { A = a, B = b, O = operator }))) ~= expected then wrong = wrong + 1 end
    end
  end
end
print(wrong) --> 0
