-- Counts words, word pairs and anagram classes of a generated text: maps with string keys.
local WORDS = 400000

local seed = 2024
local function random(n)
  seed = seed * 16807 % 2147483647
  return seed % n + 1
end

local syllables = { "ka", "lo", "mi", "ren", "tu", "sha", "o", "vel", "dri", "an", "es", "po", "ith", "un" }
local vocabulary = {}
for i = 1, 8000 do
  local word = ""
  for _ = 1, random(4) do word = word .. syllables[random(#syllables)] end
  vocabulary[i] = i % 9 == 0 and word:sub(1, 1):upper() .. word:sub(2) or word
end
local pieces = {}
for i = 1, WORDS do pieces[i] = vocabulary[random(random(#vocabulary))] end
local text = table.concat(pieces, " ")

local counts, followers, previous = {}, {}, "."
for word in text:gmatch("%a+") do
  word = word:lower()
  counts[word] = (counts[word] or 0) + 1
  local pair = previous .. " " .. word
  followers[pair] = (followers[pair] or 0) + 1
  previous = word
end

local words, anagrams, classes = {}, {}, 0
for word in pairs(counts) do
  table.insert(words, word)
  local letters = {}
  for letter in word:gmatch(".") do letters[#letters + 1] = letter end
  table.sort(letters)
  local key = table.concat(letters)
  if not anagrams[key] then anagrams[key], classes = true, classes + 1 end
end
table.sort(words, function(a, b)
  if counts[a] ~= counts[b] then return counts[a] > counts[b] end
  return a < b
end)

local distinct, repeated = 0, 0
for _, count in pairs(followers) do
  distinct = distinct + 1
  if count > 1 then repeated = repeated + 1 end
end
print(#words, classes, distinct, repeated)
for i = 1, 3 do print(words[i], counts[words[i]]) end
