-- Hundreds of caught errors use up no limit.
local function sorter() table.sort({ 1, 2 }, function() error("inside") end) end
local caught = 0
for _ = 1, 300 do
  if not pcall(sorter) and not xpcall(error, tostring) and not coroutine.resume(coroutine.create(error)) then caught = caught + 1 end
end
print(caught, (("a"):gsub(".", string.upper)), coroutine.wrap(coroutine.isyieldable)()) --> 300	A	true
