-- LF, CR, CRLF and LFCR each end one line.
for _, ending in ipairs { "\n", "\r", "\r\n", "\n\r", "\r\r", "\n\r\n" } do
  print(pcall(load("-- one" .. ending .. "local s = [[" .. ending .. "]] error('x')", "=t")))
  --> false	t:3: x
  --> false	t:3: x
  --> false	t:3: x
  --> false	t:3: x
  --> false	t:5: x
  --> false	t:5: x
end
