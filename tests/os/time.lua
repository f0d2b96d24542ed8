-- time is the inverse of date, and normalises the fields of its table.
local date = { year = 2023, month = 14, day = 0, hour = 12, min = -30, sec = 90 }
local moment = os.time(date)
print(date.year, date.month, date.day, date.hour, date.min, date.sec, date.yday, date.wday)
--> 2024	1	31	11	31	30	31	4
print(os.time(os.date("*t", moment)) == moment, os.date("%H", os.time { year = 2001, month = 1, day = 15 }))
--> true	12
