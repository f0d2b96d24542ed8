-- Option S describes where a function was defined, and u its parameters and upvalues.
local function dump(t)
  local items = {}
  for k, v in next, t do items[#items + 1] = tostring(k) .. "=" .. tostring(v) end
  table.sort(items)
  return "{" .. table.concat(items, " ") .. "}"
end
local chunk = load("local up\nreturn function(a, b, ...)\nreturn up\nend", "@file")
print(dump(debug.getinfo(chunk(), "Su")))
--> {isvararg=true lastlinedefined=4 linedefined=2 nparams=2 nups=1 short_src=file source=@file what=Lua}
print(dump(debug.getinfo(chunk, "Su")))
--> {isvararg=true lastlinedefined=0 linedefined=0 nparams=0 nups=1 short_src=file source=@file what=main}
print(dump(debug.getinfo(print, "Slu")))
--> {currentline=-1 isvararg=true lastlinedefined=-1 linedefined=-1 nparams=0 nups=0 short_src=[C] source==[C] what=C}
