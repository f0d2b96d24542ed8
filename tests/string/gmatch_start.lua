-- gmatch takes a starting position.
-- test: only 5.4
local function all(start) local text = ""; for c in ("abcd"):gmatch(".?", start) do text = text .. "<" .. c .. ">" end; return text end
print(all(3), all(-1), all(-10), all(5), all(6) == "") --> <c><d>	<d>	<a><b><c><d>	<>	true
