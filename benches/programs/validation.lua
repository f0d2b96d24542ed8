-- Checks records against a schema under pcall: most pass, some raise strings or error objects.
local ROUNDS = 900

local function fail(code, field) error({ code = code, field = field }) end

local checks = {}
function checks.string(value, rule, field)
  if type(value) ~= "string" then fail("type", field) end
  if #value > rule.longest then error(field .. " is too long", 0) end
end
function checks.number(value, rule, field)
  value = assert(tonumber(value), "not a number")
  if value < rule.min or value > rule.max then fail("range", field) end
end
function checks.list(value, rule, field)
  assert(type(value) == "table", "not a list")
  for _, item in ipairs(value) do checks[rule.of.kind](item, rule.of, field) end
end
function checks.record(value, rule)
  for _, entry in ipairs(rule) do
    local ok, problem = pcall(checks[entry.kind], value[entry.name], entry, entry.name)
    if not ok and not entry.optional then error(problem, 0) end
  end
end

local schema = {
  { name = "title", kind = "string", longest = 12 },
  { name = "year", kind = "number", min = 1900, max = 2030 },
  { name = "scores", kind = "list", of = { kind = "number", min = 0, max = 100 } },
  { name = "author", kind = "record", { name = "name", kind = "string", longest = 20 },
    { name = "age", kind = "number", min = 0, max = 120, optional = true } },
}

local records = {}
for i = 1, 300 do
  records[i] = {
    title = i % 23 == 0 and "an overlong title" or "title " .. i,
    year = i % 2 == 0 and 1890 + i % 130 or tostring(1950 + i % 50),
    scores = { i % 100, 50, i % 104 },
    author = i % 41 ~= 0 and { name = "writer", age = i % 7 ~= 0 and 40 or nil } or nil,
  }
end

local function describe(problem)
  return type(problem) == "table" and problem.code or "message"
end

local tally = { ok = 0, type = 0, range = 0, message = 0 }
for _ = 1, ROUNDS do
  for _, record in ipairs(records) do
    local ok, kind = xpcall(function() checks.record(record, schema) end, describe)
    if ok then kind = "ok" end
    tally[kind] = tally[kind] + 1
  end
end
print(tally.ok, tally.type, tally.range, tally.message)
