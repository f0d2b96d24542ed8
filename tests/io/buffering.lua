-- Written data reaches the file when the buffering mode says so.
local name = os.tmpname()
local function save(text) assert(assert(io.open(name, "wb")):write(text)):close() end
local function visible(mode, text)
  local writer, reader = io.open(name, "w"), io.open(name)
  assert(writer:setvbuf(mode, 4096))
  writer:write(text)
  local before = #reader:read("a")
  writer:flush()
  print(mode, before, #reader:read("a"), writer:close(), reader:close())
end
visible("no", "abc")     --> no	3	0	true	true
visible("full", "abc\n") --> full	0	4	true	true
visible("line", "abc\n") --> line	4	0	true	true
os.remove(name)
