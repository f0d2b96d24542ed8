-- "*t" gives the fields of the date.
local function dump(t)
  local items = {}
  for k, v in next, t do items[#items + 1] = tostring(k) .. "=" .. tostring(v) end
  table.sort(items)
  return "{" .. table.concat(items, " ") .. "}"
end
print(dump(os.date("!*t", 951827696))) --> {day=29 hour=12 isdst=false min=34 month=2 sec=56 wday=3 yday=60 year=2000}
