-- Penlight renders a report: load() of generated code, gsub with callbacks, string methods.
-- bench: requires pl.template
package.path = arg[0]:gsub("[^/]*$", "support/?.lua;", 1) .. package.path
local corpus = require "corpus"
local template, stringx = require "pl.template", require "pl.stringx"

local page = [[
# for _, record in ipairs(records) do
<li id="$(record.id)">$(escape(record.name)) costs $(("%.2f"):format(record.price)): $(join(record.tags))</li>
# end
]]
local scope = {
  records = corpus.records(300), ipairs = ipairs,
  escape = function(text) return (stringx.strip(text):gsub('[<>&"]', function(c) return "&#" .. c:byte() .. ";" end)) end,
  join = function(tags) return stringx.title(table.concat(tags, ", ")) end,
}
local sum = 0
for _ = 1, 300 do
  local html = assert(template.substitute(page, scope))
  sum = corpus.checksum(html, sum + #stringx.split(html, "\n"))
end
print(sum)
