-- Runs the scripts that its arguments name in one state, undoing what each does to the libraries.
local next, pcall, rawset, loadfile, assert, collectgarbage = next, pcall, rawset, loadfile, assert, collectgarbage
local sethook, setmetatable, getmetatable = debug.sethook, debug.setmetatable, debug.getmetatable
local stdout, write = io.stdout, io.stdout.write
local paths, examples = { ... }, { 0, true, next, "", stdout, _G, (coroutine.running()) }
arg, os.exit = {}, error

local contents, metatables = {}, {}
local function remember(value)
  if type(value) ~= "table" or contents[value] then return end
  contents[value] = {}
  for key, field in next, value do
    contents[value][key] = field
    remember(field)
  end
end
remember(debug.getregistry())
for index, example in next, examples do
  metatables[index] = getmetatable(example)
  remember(metatables[index])
end

local finished = 0
for _, path in next, paths do
  finished = finished + (pcall(assert(loadfile(path))) and 1 or 0)
  sethook()
  setmetatable(nil, nil)
  for index, example in next, examples do setmetatable(example, metatables[index]) end
  for holder, fields in next, contents do
    for key in next, holder do rawset(holder, key, fields[key]) end
    for key, field in next, fields do rawset(holder, key, field) end
  end
  collectgarbage "restart"
  pcall(collectgarbage)
end
write(stdout, "\n", finished, " ran to their end\n")
