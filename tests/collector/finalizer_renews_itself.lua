-- A finalizer that leaves a successor and makes much garbage still lets the program go on.
local runs, renews = 0, true
local function renew()
  setmetatable({}, { __gc = function()
    runs = runs + 1
    if renews and runs < 200 then renew() end
    for _ = 1, 40 do local _ = ("x"):rep(100000) end
  end })
end
renew()
collectgarbage()
renews = false
print(runs >= 1, runs < 20) --> true	true
