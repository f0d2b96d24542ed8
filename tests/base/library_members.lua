-- Each library has exactly these members.
for library in ("coroutine debug io math os package string table utf8"):gmatch("%S+") do
  local names = {}
  for name in pairs(_G[library]) do names[#names + 1] = name end
  table.sort(names)
  for i = 1, #names, 10 do print(library .. ": " .. table.concat(names, " ", i, math.min(i + 9, #names))) end
  --5.3> coroutine: create isyieldable resume running status wrap yield
  --5.3> debug: debug gethook getinfo getlocal getmetatable getregistry getupvalue getuservalue sethook setlocal
  --5.3> debug: setmetatable setupvalue setuservalue traceback upvalueid upvaluejoin
  --5.4> coroutine: close create isyieldable resume running status wrap yield
  --5.4> debug: debug gethook getinfo getlocal getmetatable getregistry getupvalue getuservalue setcstacklimit sethook
  --5.4> debug: setlocal setmetatable setupvalue setuservalue traceback upvalueid upvaluejoin
  --> io: close flush input lines open output popen read stderr stdin
  --> io: stdout tmpfile type write
  --> math: abs acos asin atan atan2 ceil cos cosh deg exp
  --> math: floor fmod frexp huge ldexp log log10 max maxinteger min
  --> math: mininteger modf pi pow rad random randomseed sin sinh sqrt
  --> math: tan tanh tointeger type ult
  --> os: clock date difftime execute exit getenv remove rename setlocale time
  --> os: tmpname
  --> package: config cpath loaded loadlib path preload searchers searchpath
  --> string: byte char dump find format gmatch gsub len lower match
  --> string: pack packsize rep reverse sub unpack upper
  --> table: concat insert move pack remove sort unpack
  --> utf8: char charpattern codepoint codes len offset
end
