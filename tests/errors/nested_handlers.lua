-- Only the innermost protected call handles an error, and the outer handler then applies again.
local function tag(name) return function(e) return name .. "(" .. e .. ")" end end
print(xpcall(function()
  local _, a = pcall(error, "a", 0)
  local _, b = xpcall(error, tag "inner", "b", 0)
  local _, c = coroutine.resume(coroutine.create(error), "c", 0)
  error(a .. b .. c, 0)
end, tag "outer")) --> false	outer(ainner(b)c)
