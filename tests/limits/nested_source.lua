-- Source that nests too deeply is refused; a hundred levels are fine.
for _, form in ipairs {
  { "return ", "(", "1", ")" }, { "return ", "{", "", "}" }, { "", "do ", "", " end" }, { "return ", "- ", "1", "" },
  { "return ", "2 ^ ", "1", "" }, { "return ", "'a' .. ", "'a'", "" }, { "", "if x then ", "", " end" }, { "", "a, ", "a = 1", "" },
} do
  local function nest(n) return load(form[1] .. form[2]:rep(n) .. form[3] .. form[4]:rep(n)) end
  print(nest(100) ~= nil, (nest(20000)))
  --> true	nil
  --> true	nil
  --> true	nil
  --> true	nil
  --> true	nil
  --> true	nil
  --> true	nil
  --> true	nil
end
