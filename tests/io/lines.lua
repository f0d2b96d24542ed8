-- io.lines closes its file at the end; file:lines leaves it open.
local name = os.tmpname()
local function save(text) assert(assert(io.open(name, "wb")):write(text)):close() end
save "1 a\n2 b\n\nlast"
local step, lines = io.lines(name), {}
for line in step do lines[#lines + 1] = "[" .. line .. "]" end
print(table.concat(lines), pcall(step)) --> [1 a][2 b][][last]	false	file is already closed
local file = io.open(name)
for number, rest in file:lines("n", "l") do print(number, rest) end
--> 1	 a
--> 2	 b
print(io.type(file), file:close(), os.remove(name)) --> file	true	true
