-- A line hook fires on each new line, and on each jump back.
local function lines(source)
  local chunk, seen = load(source, "=t"), {}
  debug.sethook(function(_, line) if debug.getinfo(2, "S").source == "=t" then seen[#seen + 1] = line end end, "l")
  chunk()
  debug.sethook()
  print(table.concat(seen, " "))
end
lines "local a = 1\nif a == 2 then\na = 3\nelse\na = 4\nend" --> 1 2 5 6
lines "for i = 1, 2 do\nlocal x = i\nend"                    --> 1 2 1 2 1 3
lines "for i = 1, 3 do local x = i end"
--5.3> 1 1 1 1
--5.4> 1 1 1
lines "local n = 0\nwhile n < 2 do\nn = n + 1\nend"  --> 1 2 3 2 3 2 4
lines "for _ in pairs { 1, 2 } do\nlocal x = 1\nend" --> 1 2 1 2 1 3
lines "local function f()\nreturn 1\nend\nlocal a = f() + f()\nreturn a" --> 3 4 2 2 5
