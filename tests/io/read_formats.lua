-- Read formats are told by their first letter, with or without a leading "*".
local name = os.tmpname()
local function with(text, ...)
  assert(assert(io.open(name, "wb")):write(text)):close()
  local file = assert(io.open(name, "rb"))
  local got = table.pack(pcall(file.read, file, ...))
  file:close()
  for i = 1, got.n do
    got[i] = type(got[i]) == "string" and "[" .. got[i]:gsub("\n", "/"):gsub("\r", "~") .. "]" or tostring(got[i])
  end
  print(table.concat(got, " "))
end
with("up\n\ndown\r\nrest", "l", "L", "l", "L", "l")              --> true [up] [/] [down~] [rest] nil
with("up\ndown\n8 rest", "*line", "*L", "*number", "*all", "*a") --> true [up] [down/] 8 [ rest] []
with(" 12\n-0x1p4 .5e1 7up", "n", "n", "n", "n", "a")            --> true 12 -16.0 5.0 7 [up]
with("word 3", "n", "l"); with("1e+ 3", "n")
--> true nil
--> true nil
with("abcde", 0, 2, 10, 0); with("", "a", "l"); with("", 1); with("first\nsecond")
--> true [] [ab] [cde] nil
--> true [] nil
--> true nil
--> true [first]
with("text", "x")  --> false [bad argument #2 to '?' (invalid format)]
with("ab1\ncd2\n") --> true [ab1]
for head, rest in io.lines(name, 2, "L") do io.write(head, "-", rest) end
--> ab-1
--> cd-2
local file = assert(io.open(name, "r+b"))
print(file:read(1), file:seek("cur"), file:write("Z"):seek("set"), file:read("l"), file:seek("end"))
--> a	1	0	aZ1	8
file:close(); print(io.type(file), pcall(file.read, file)) --> closed file	false	attempt to use a closed file
os.remove(name)
