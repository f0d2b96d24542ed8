-- clock is a float that never goes back; difftime is a float too.
local start = os.clock()
print(math.type(start), os.clock() >= start, os.difftime(1500, 1200), math.type(os.time()))
--> float	true	300.0	integer
