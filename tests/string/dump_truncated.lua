-- Every proper prefix of a chunk is refused.
local chunk, loaded = string.dump(load("local a = 'text'; return function() return a, 1.5, 7 end")), 0
for length = 1, #chunk - 1 do
  if load(chunk:sub(1, length)) then loaded = loaded + 1 end
end
print(loaded, select(2, load(chunk:sub(1, -2))):match("truncated")) --> 0	truncated
