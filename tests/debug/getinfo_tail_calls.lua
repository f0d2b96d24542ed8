-- A tail call leaves no caller and no name.
local function inner() local info = debug.getinfo(1, "nt"); return info.istailcall, info.name, debug.getinfo(2, "S").what end
local function outer() return inner() end
print(outer()) --> true	nil	main
print(inner()) --> false	inner	main
