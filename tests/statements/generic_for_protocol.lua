-- The iterator gets the state and the last control value, and only nil ends the loop.
local function step(state, control)
  if control == 0 then return false, state elseif control == false then return 1, state, "extra", "dropped" end
end
for a, b, c in step, "state", 0 do print(a, b, c) end
--> false	state	nil
--> 1	state	extra
