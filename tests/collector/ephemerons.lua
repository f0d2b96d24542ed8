-- A value that refers to its own weak key does not keep it alive.
local function count(t) local n = 0; for _ in next, t do n = n + 1 end; return n end
local kept, notes = {}, setmetatable({}, { __mode = "k" })
local function fill()
  local lost, a, b = {}, {}, {}
  notes[kept], notes[lost], notes[a], notes[b] = { kept }, { lost }, b, a
end
fill()
collectgarbage()
print(count(notes), notes[kept][1] == kept) --> 1	true
