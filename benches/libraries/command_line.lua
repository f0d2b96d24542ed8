-- argparse builds and runs parsers: its class system is all metatables and closures.
-- bench: requires argparse
package.path = arg[0]:gsub("[^/]*$", "support/?.lua;", 1) .. package.path
local corpus = require "corpus"
local argparse = require "argparse"

local sum = 0
for round = 1, 5000 do
  local parser = argparse("tool", "Moves files.")
  parser:flag("-v --verbose"):count("*")
  parser:option("-j --jobs", "Parallel jobs.", "1"):convert(tonumber)
  local copy = parser:command("copy cp", "Copies.")
  copy:argument("from"):args("+")
  copy:option("-o --output")
  local args = parser:parse { "-vv", "--jobs=" .. round, "cp", "a", "b", "-o", "c" }
  sum = corpus.checksum(parser:get_help(), sum + args.jobs + args.verbose + #args.from)
end
print(sum)
