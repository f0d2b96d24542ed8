-- __call gets the object before the arguments, and all its results count.
local f = setmetatable({ name = "f" }, { __call = function(self, ...) return self.name, select("#", ...), ... end })
print(f(1, nil))                              --> f	2	1	nil
print(pcall(f, "protected"))                  --> true	f	1	protected
print((function() return f("tail") end)())    --> f	1	tail
print(select("#", ({ method = f }):method())) --> 3
