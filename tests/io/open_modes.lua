-- "w" truncates, "a" always writes at the end, and "r+" updates in place.
local name = os.tmpname()
local function save(text) assert(assert(io.open(name, "wb")):write(text)):close() end
local function change(mode, text)
  local file = assert(io.open(name, mode))
  file:seek("set", 1)
  file:write(text):close()
  file = assert(io.open(name))
  print(mode, (file:read("a"):gsub("%z", "0")))
  file:close()
end
save "abcd"
change("r+", "X")  --> r+	aXcd
change("a", "Y")   --> a	aXcdY
change("a+b", "Z") --> a+b	aXcdYZ
change("w+", "W")  --> w+	0W
os.remove(name)
