-- Luacheck parses and analyses its own sources: method calls, small tables, string matching.
-- bench: requires luacheck argparse dkjson
package.path = arg[0]:gsub("[^/]*$", "support/?.lua;", 1) .. package.path
local corpus = require "corpus"
local luacheck = require "luacheck"

local sources = {}
for i, module in ipairs { "luacheck.parser", "luacheck.lexer", "luacheck.stages.linearize", "argparse", "dkjson" } do
  sources[i] = corpus.source(module)
end
for _ = 1, 4 do
  local report = luacheck.check_strings(sources, { std = "none", max_line_length = 70 })
  print(report.warnings, report.errors, report.fatals)
end
