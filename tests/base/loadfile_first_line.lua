-- A byte-order mark and a first line that starts with # are skipped, also before a binary chunk.
local name = os.tmpname()
local function save(text) assert(assert(io.open(name, "wb")):write(text)):close() end
local body = "return debug.getinfo(1, 'l').currentline"
for _, text in ipairs { "#!/bin/lua\n" .. body, "\239\187\191" .. body, "\239\187\191# x\r\n\r\n" .. body, "#!x\n" .. string.dump(load(body)), "# only" } do
  save(text)
  print((dofile(name)))
  --> 2
  --> 1
  --> 3
  --> 1
  --> nil
end
os.remove(name)
print(load("#!/bin/lua\nreturn", "=t")) --> nil	t:1: unexpected symbol near '#'
