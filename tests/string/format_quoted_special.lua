-- %q writes infinities and NaN as expressions, and takes no modifiers.
-- test: only 5.4
local function try(source, ...) print(select(2, pcall(assert(load(source, "=t")), ...))) end
print(("%q %q %q"):format(1 / 0, -1 / 0, 0 / 0)) --> 1e9999 -1e9999 (0/0)
try "('%10q'):format('a')"                       --> t:1: specifier '%q' cannot have modifiers
