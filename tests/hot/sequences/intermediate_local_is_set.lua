-- A local that is tested or used straight away still holds its value afterwards.
local function run(t, i)
  local item = t[i]
  if item then i = i + 1 end
  local field = t.field
  local inner = field.inner
  local small = i < 2
  if small then i = 0 end
  local f = t.f
  f()
  return item, field == t.field, inner, small, f == t.f
end
local t = { false, "two", field = { inner = "in" }, f = os.clock }
for _ = 1, 200 do run(t, 2) end
print(run(t, 1)) --> false	true	in	true	true
print(run(t, 2)) --> two	true	in	false	true
