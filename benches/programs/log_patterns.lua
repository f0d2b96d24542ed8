-- Takes web-server log lines apart with match, gmatch, find and gsub.
local ROUNDS = 40

local paths = { "/index.html", "/api/v2/users", "/img/logo%20big.png", "/search", "/api/v2/orders/1234/items" }
local agents = { "Mozilla/5.0 (X11; Linux (x86_64)) Gecko/2010", "curl/8.1.2", "  Crawler Bot (friendly)  " }
local lines = {}
for i = 1, 2000 do
  lines[i] = string.format('10.%d.%d.%d - - [%02d/Mar/2021:%02d:%02d:07] "%s %s?q=moon+%d&page=%d&tag=a%%2Fb HTTP/1.1" %d %d "%s"',
    i % 3, i % 50, i % 251, i % 28 + 1, i % 24, i % 60, i % 6 == 0 and "POST" or "GET", paths[i % 5 + 1],
    i, i % 9, i % 17 == 0 and 404 or 200, i * 37 % 9000, agents[i % 3 + 1])
end
local log = table.concat(lines, "\n") .. "\n"

local function trim(s) return s:match("^%s*(.-)%s*$") end
local function unescape(s)
  return (s:gsub("%+", " "):gsub("%%(%x%x)", function(hex) return string.char(tonumber(hex, 16)) end))
end

local bytes, errors, api, decoded, comments, night = 0, 0, 0, 0, 0, 0
for _ = 1, ROUNDS do
  for line in log:gmatch("[^\n]+") do
    local address, stamp, method, target, status, size, agent =
      line:match('^(%S+) %- %- %[(.-)%] "(%u+) (%S+) [^"]*" (%d+) (%d+) "(.*)"$')
    bytes = bytes + tonumber(size)
    if status ~= "200" and method == "GET" and address:find("^10%.1%.") then errors = errors + 1 end
    if target:find("/api/", 1, true) then api = api + 1 end
    if tonumber(stamp:match(":(%d%d):")) < 6 then night = night + 1 end
    for key, value in target:gmatch("[?&]([%w_]+)=([^&]*)") do decoded = decoded + #key + #unescape(value) end
    comments = comments + #(trim(agent):match("%b()") or "")
  end
end
print(bytes, errors, api, decoded, comments, night)
