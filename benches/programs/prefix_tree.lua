-- A trie of single-character keys: many small tables whose keys are computed, all kept alive.
-- bench: allocation-heavy
local WORDS = 60000

local function insert(trie, word)
  local node = trie
  for i = 1, #word do
    local letter = word:sub(i, i)
    local child = node.children[letter]
    if not child then
      child = { children = {} }
      node.children[letter] = child
    end
    node = child
  end
  node.word = word
end

local function descend(node, prefix)
  for letter in prefix:gmatch(".") do
    node = node.children[letter]
    if not node then return nil end
  end
  return node
end

local function collect(node, found)
  if node.word then found[#found + 1] = node.word end
  for _, child in pairs(node.children) do collect(child, found) end
  return found
end

local seed = 8
local function randomWord(length)
  local word = ""
  for _ = 1, length do
    seed = seed * 16807 % 2147483647
    word = word .. string.char(97 + seed % 26 % (seed % 17 + 9))
  end
  return word
end

local trie = { children = {} }
for i = 1, WORDS do insert(trie, randomWord(3 + i % 7)) end
local completions = 0
for _ = 1, WORDS / 6 do
  local node = descend(trie, randomWord(3))
  if node then completions = completions + #collect(node, {}) end
end
print(#collect(trie, {}), completions)
