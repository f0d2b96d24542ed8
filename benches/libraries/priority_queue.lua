-- Dijkstra over a grid with the binaryheap library: arrays, fields, comparison callbacks.
-- bench: requires binaryheap
package.path = arg[0]:gsub("[^/]*$", "support/?.lua;", 1) .. package.path
local corpus = require "corpus"
local binaryheap = require "binaryheap"

local side, random, cost = 450, corpus.random(3), {}
for cell = 1, side * side do cost[cell] = random(9) end

local queue, distance = binaryheap.minUnique(), { 0 }
queue:insert(0, 1)
while queue:size() > 0 do
  local cell, reached = queue:pop()
  for _, step in ipairs { 1, -1, side, -side } do
    local neighbour = cell + step
    local known = distance[neighbour]
    if cost[neighbour] and (not known or reached + cost[neighbour] < known) then
      distance[neighbour] = reached + cost[neighbour]
      if known then queue:update(neighbour, distance[neighbour]) else queue:insert(distance[neighbour], neighbour) end
    end
  end
end
print(distance[side * side])
