-- Anything callable can be the iterator.
local function try(source, ...) print(select(2, pcall(assert(load(source, "=t")), ...))) end
local countdown = setmetatable({ n = 3 }, { __call = function(self) self.n = self.n - 1; return self.n > 0 and self.n or nil end })
for n in countdown do print(n) end
--> 2
--> 1
try "for x in {} do end"
--5.3> t:1: attempt to call a table value
--5.4> t:1: attempt to call a table value (for iterator 'for iterator')
try "for x in nil do end"
--5.3> t:1: attempt to call a nil value
--5.4> t:1: attempt to call a nil value (for iterator 'for iterator')
