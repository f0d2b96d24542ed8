-- dkjson round trips: string building, patterns, number conversion.
-- bench: requires dkjson
package.path = arg[0]:gsub("[^/]*$", "support/?.lua;", 1) .. package.path
local corpus = require "corpus"
local json = require "dkjson"

local order = { "id", "name", "price", "active", "tags", "position", "x", "y" }
local records = corpus.records(3000)
for _ = 1, 5 do
  local text = json.encode(records, { keyorder = order, indent = true })
  records = assert(json.decode(text))
  print(#text, corpus.checksum(text))
end
