-- A metamethod running in mid-expression leaves the values already computed alone.
local function deep(n) if n == 0 then return 0 end; return 1 + deep(n - 1) end
local function scenario(pause)
  local function reply(v) deep(300); pause(); return v, "surplus" end
  local stored = {}
  local o = setmetatable({}, {
    __index = function(_, k) return reply(k:upper()) end,
    __newindex = function(_, k, v) stored[#stored + 1] = k .. v; return reply(k) end,
    __add = function() return reply(40) end, __len = function() return reply(3) end,
    __concat = function() return reply("cat") end, __lt = function() return reply(1) end,
  })
  local row = {"<" .. o.p .. ">", 2 + (o + 1), "(" .. o.q .. o.r .. ")", #o * 2, "x" .. "y" .. o .. "z", o.s}
  for i, k in ipairs{"m", "n"} do o[k] = i; o.u, o.v = o.w, i end
  table.sort(stored)
  return table.concat(row, " "), table.concat(stored, " "), ("%s/%s/%s"):format("pre", o < o, o.post)
end
print(scenario(function() end)) --> <P> 42 (QR) 6 xycat S	m1 n2 uW uW v1 v2	pre/true/POST
print(scenario(collectgarbage)) --> <P> 42 (QR) 6 xycat S	m1 n2 uW uW v1 v2	pre/true/POST
-- The same holds when each metamethod yields.
local resume, yields = coroutine.wrap(scenario), 0
local got = {resume(coroutine.yield)}
while not got[1] do yields = yields + 1; got = {resume()} end
print(yields, table.unpack(got)) --> 17	<P> 42 (QR) 6 xycat S	m1 n2 uW uW v1 v2	pre/true/POST
