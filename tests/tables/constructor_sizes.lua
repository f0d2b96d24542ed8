-- A constructor keeps every item whatever its size, nesting or last expression.
-- test: heavy
local function tail() return "t1", "t2" end
for _, size in ipairs{49, 50, 51, 100, 255, 256, 257, 512, 12751, 25551, 70000} do
  local items = {}
  for i = 1, size do
    items[i] = i % 97 == 0 and ("k%d = %d, %d.5"):format(i, i, i) or i .. ".5"
  end
  local src = "local f = ...; local o = {list = {" .. table.concat(items, ",")
    .. ", f()}, after = 'kept'}; o.late = {}; o.late.sum = o.list[1] + 0.125; return o"
  local o = assert(load(src, "=big"))(tail)
  local wrong = 0
  for i = 1, size do
    if o.list[i] ~= i + 0.5 or (i % 97 == 0 and o.list["k" .. i] ~= i) then wrong = wrong + 1 end
  end
  print(size, #o.list, wrong, o.list[size + 1], o.list[size + 2], o.after, o.late.sum)
  --> 49	51	0	t1	t2	kept	1.625
  --> 50	52	0	t1	t2	kept	1.625
  --> 51	53	0	t1	t2	kept	1.625
  --> 100	102	0	t1	t2	kept	1.625
  --> 255	257	0	t1	t2	kept	1.625
  --> 256	258	0	t1	t2	kept	1.625
  --> 257	259	0	t1	t2	kept	1.625
  --> 512	514	0	t1	t2	kept	1.625
  --> 12751	12753	0	t1	t2	kept	1.625
  --> 25551	25553	0	t1	t2	kept	1.625
  --> 70000	70002	0	t1	t2	kept	1.625
end
