-- __lt and __le come from either operand, of any type; results become booleans.
local calls
local function label(v) return type(v) == "table" and (v.name or "plain") or tostring(v) end
local function make(name, answer, ...)
  local mt = {}
  for _, event in ipairs{...} do
    mt[event] = function(x, y) calls = ("%s%s(%s,%s)"):format(name, event, label(x), label(y)); return answer end
  end
  return setmetatable({name = name}, mt)
end
local A, B, C = make("A", 0, "__lt", "__le", "__eq"), make("B", nil, "__lt", "__le", "__eq"), make("C", 1, "__lt")
for _, expr in ipairs{
  "A < 5", "5 < A", "A > 5", "A >= 2.0", "-1 <= A", "1000 > B", "'s' < A", "nil < A", "A < B", "B < A",
  "A >= B", "{} <= B", "C <= 5", "A == B", "B ~= A", "{} == A", "A == 5", "B == B",
  "not (B < 1) and 'else'", "{} < 5", "'5' < 6", "{} <= {}",
} do
  calls = "-"
  local ok, result = pcall(load("local A, B, C = ...; return " .. expr, "=cmp"), A, B, C)
  print(expr, ok, result, calls)
  --> A < 5	true	true	A__lt(A,5)
  --> 5 < A	true	true	A__lt(5,A)
  --> A > 5	true	true	A__lt(5,A)
  --> A >= 2.0	true	true	A__le(2.0,A)
  --> -1 <= A	true	true	A__le(-1,A)
  --> 1000 > B	true	false	B__lt(B,1000)
  --> 's' < A	true	true	A__lt(s,A)
  --> nil < A	true	true	A__lt(nil,A)
  --> A < B	true	true	A__lt(A,B)
  --> B < A	true	false	B__lt(B,A)
  --> A >= B	true	false	B__le(B,A)
  --> {} <= B	true	false	B__le(plain,B)
  --> C <= 5	true	false	C__lt(5,C)
  --> A == B	true	true	A__eq(A,B)
  --> B ~= A	true	true	B__eq(B,A)
  --> {} == A	true	true	A__eq(plain,A)
  --> A == 5	true	false	-
  --> B == B	true	true	-
  --> not (B < 1) and 'else'	true	else	B__lt(B,1)
  --> {} < 5	false	cmp:1: attempt to compare table with number	-
  --> '5' < 6	false	cmp:1: attempt to compare string with number	-
  --> {} <= {}	false	cmp:1: attempt to compare two table values	-
end
