-- Warnings are off until "@on"; a control message must be a single piece.
-- test: only 5.4
local function try(source, ...) print(select(2, pcall(assert(load(source, "=t")), ...))) end
warn "unseen"
warn "@on"
warn("in ", 3, " pieces") --stderr> Lua warning: in 3 pieces
warn("@off", "!")         --stderr> Lua warning: @off!
warn "@unknown"
warn "@off"
warn "unseen"
try "warn()"        --> t:1: bad argument #1 to 'warn' (string expected, got no value)
try "warn('a', {})" --> t:1: bad argument #2 to 'warn' (string expected, got table)
