-- print separates values by tabs; only 5.3 goes through the global tostring.
print()              -->
print(nil, "a", 1.0) --> nil	a	1.0
tostring = function(v) return "<" .. type(v) .. ">" end
print(1, "s")
--5.3> <number>	<string>
--5.4> 1	s
