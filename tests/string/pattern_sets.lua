-- A set holds characters, ranges and classes; "]" first and "-" last are literal.
local function pick(set) return (("az-AZ]^09_%"):gsub("[^" .. set .. "]", "")) end
print(pick "a-z", pick "%u%d", pick "]", pick "a-", pick "%]%-", pick "_^", pick "%%", pick "z-a" == "")
--> az	AZ09	]	a-	-]	^_	%	true
