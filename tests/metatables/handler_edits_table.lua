-- A metamethod may reshape the very table that is being accessed.
local t = setmetatable({}, {
  __index = function(self, key) for i = 1, 40 do rawset(self, key .. i, i) end; setmetatable(self, nil); return self.k40 end,
})
print(t.k, t.k, t.k1) --> 40	nil	1
local u = setmetatable({}, { __newindex = function(self, key, value) setmetatable(self, nil); for i = 1, key do self[i] = value end end })
u[30] = "v"
print(#u, u[30]) --> 30	v
