-- The first true branch runs, and no other.
local function sign(n)
  if n == nil then return "none" elseif n < 0 then return "minus" elseif n == 0 then return "zero" else return "plus" end
end
print(sign(), sign(-1), sign(0), sign(0.5)) --> none	minus	zero	plus
if 0 then print "zero is true" end          --> zero is true
if nil then print "never" elseif "" then print "so is the empty string" end --> so is the empty string
