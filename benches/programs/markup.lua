-- Turns lightweight markup into HTML by chains of gsub, and wraps the text to a width.
local ROUNDS = 130

local entities = { ["<"] = "&lt;", [">"] = "&gt;", ["&"] = "&amp;", ['"'] = "&quot;" }

local sample = [[
# Notes on ${body}

The *lowest* point of an orbit around ${body} is **not** its `periapsis < 0` but a "close pass".
See [the tables](tables.html) & [the index](index.html) for more, or ask about ${topic}.

- first burn at *12:30*, lasting 41 seconds
- second burn at **14:05**, with `delta_v > 3`
- coast until the far side comes into view

## Afterwards

Nothing much happens for several hours, and the crew sleeps while the instruments keep watch.
]]

local function inline(text)
  text = text:gsub('[<>&"]', entities)
  text = text:gsub("`([^`]+)`", "<code>%1</code>")
  text = text:gsub("%*%*(.-)%*%*", "<strong>%1</strong>")
  text = text:gsub("%*(.-)%*", "<em>%1</em>")
  return (text:gsub("(%b[])(%b())", function(label, target)
    return '<a href="' .. target:sub(2, -2) .. '">' .. label:sub(2, -2) .. "</a>"
  end))
end

local function wrap(text, width)
  local lines, line = {}, ""
  for word in text:gmatch("%S+") do
    if #line + #word >= width then
      table.insert(lines, line)
      line = word
    else
      line = line == "" and word or line .. " " .. word
    end
  end
  table.insert(lines, line)
  return table.concat(lines, "\n")
end

local function render(source, variables)
  local html = {}
  for line in source:gsub("%${(%w+)}", variables):gmatch("(.-)\n") do
    local marks, title = line:match("^(#+)%s*(.*)")
    if marks then
      local anchor = title:lower():gsub("%W+", "-")
      html[#html + 1] = ('<h%d id="%s">%s</h%d>'):format(#marks, anchor, inline(title), #marks)
    elseif line:sub(1, 2) == "- " then
      html[#html + 1] = "<li>" .. inline(line:sub(3)) .. "</li>"
    elseif line:find("%S") then
      html[#html + 1] = "<p>" .. wrap(inline(line), 60) .. "</p>"
    end
  end
  return table.concat(html, "\n")
end

local size, words = 0, 0
for round = 1, ROUNDS do
  local html = render(sample:rep(50), { body = "moon " .. round, topic = "fuel" })
  size = size + #html
  words = words + select(2, html:gsub("%f[%w]%w+", "%0"))
end
print(size, words)
