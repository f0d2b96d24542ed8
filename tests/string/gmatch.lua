-- gmatch gives the captures of each match; an empty match may not touch the previous one.
local function all(s, pattern) local found = {}; for a, b in s:gmatch(pattern) do found[#found + 1] = "<" .. a .. (b or "") .. ">" end; return table.concat(found) end
print(all("one two", "%a+"), all("a=1, b=2", "(%w)=(%w)"), all("abc", "()")) --> <one><two>	<a1><b2>	<1><2><3><4>
print(all("a,,b", "[^,]*"), all("^a^a", "^a")) --> <a><><b>	<^a><^a>
local step = ("x"):gmatch(".")
print(step(), select("#", step()), select("#", step())) --> x	0	0
