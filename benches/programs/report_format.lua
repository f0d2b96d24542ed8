-- Writes a ledger with string.format, tostring and concatenation, and reads the numbers back.
local ROWS = 120000

local function thousands(n)
  local text = tostring(n):reverse():gsub("(%d%d%d)", "%1,"):reverse()
  return (text:gsub("^,", ""))
end

local function pad(text, width) return text .. string.rep(" ", width - #text) end

local length, recovered, page = 0, 0, {}
for row = 1, ROWS do
  local amount = row * 37 % 100000 / 7 + 0.013
  local date = string.format("%04d-%02d-%02d", 2000 + row % 25, row % 12 + 1, row % 28 + 1)
  local line = string.format("%6d | %s | %-12s | %10.2f | %5.1f%% | %08x | %g", row, date, "item " .. row % 300,
    amount, row % 1000 / 10, row * 2654435 % 4294967296, amount / 3)
  page[#page + 1] = line .. " | " .. pad(thousands(row * 113), 12) .. " | " .. amount
  recovered = recovered + tonumber(line:sub(38, 47)) + tonumber(date:sub(6, 7))
  if #page == 60 then
    length = length + #table.concat(page, "\n")
    page = {}
  end
end
print(length, string.format("%.2f", recovered))
