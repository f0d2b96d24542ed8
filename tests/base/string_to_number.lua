-- Strings become numbers by Lua's own numeral syntax, in tonumber and in arithmetic.
local add = load("return ... + 0", "=add")
for _, s in ipairs{
  "0077", "0089", "-012", "+6", " \t42\n", "0x1F", "-0X.8p3", "7.", ".25", "3E2", "1e-2",
  "9223372036854775807", "9223372036854775808", "-9223372036854775808", "0x1ffffffffffffffff",
  "1e999", "", " ", "0x", "1e", "1_000", "0b11", "0o7", "4 5", "- 1", "--1", "1f", "5\0",
  "inf", "nan", "Infinity",
} do
  local ok, sum = pcall(add, s)
  print((s:gsub("%c", "?")), tonumber(s), ok and sum or "error")
  --5.3> 0077	77	77.0
  --5.3> 0089	89	89.0
  --5.3> -012	-12	-12.0
  --5.3> +6	6	6.0
  --5.3>  ?42?	42	42.0
  --5.3> 0x1F	31	31.0
  --5.4> 0077	77	77
  --5.4> 0089	89	89
  --5.4> -012	-12	-12
  --5.4> +6	6	6
  --5.4>  ?42?	42	42
  --5.4> 0x1F	31	31
  --> -0X.8p3	-4.0	-4.0
  --> 7.	7.0	7.0
  --> .25	0.25	0.25
  --> 3E2	300.0	300.0
  --> 1e-2	0.01	0.01
  --5.3> 9223372036854775807	9223372036854775807	9.2233720368548e+18
  --5.4> 9223372036854775807	9223372036854775807	9223372036854775807
  --> 9223372036854775808	9.2233720368548e+18	9.2233720368548e+18
  --5.3> -9223372036854775808	-9223372036854775808	-9.2233720368548e+18
  --5.3> 0x1ffffffffffffffff	-1	-1.0
  --5.4> -9223372036854775808	-9223372036854775808	-9223372036854775808
  --5.4> 0x1ffffffffffffffff	-1	-1
  --> 1e999	inf	inf
  --> 	nil	error
  -->  	nil	error
  --> 0x	nil	error
  --> 1e	nil	error
  --> 1_000	nil	error
  --> 0b11	nil	error
  --> 0o7	nil	error
  --> 4 5	nil	error
  --> - 1	nil	error
  --> --1	nil	error
  --> 1f	nil	error
  --> 5?	nil	error
  --> inf	nil	error
  --> nan	nil	error
  --> Infinity	nil	error
end
print(tonumber("0077", 8), tonumber("Zz", 36), tonumber(" -101 ", 2), tonumber("8", 8)) --> 63	1295	-5	nil
print(tonumber("", 16), tonumber("0x10", 16), tonumber("1.0", 10), (pcall(tonumber, "1", 37))) --> nil	nil	nil	false
print(0077, "010" * "010", "9" // "2", -"08", 1 .. 2, "10" == 10)
--5.3> 77	100.0	4.0	-8.0	12	false
--5.4> 77	100	4	-8	12	false
print(pcall(load("return ... | 1", "=bits"), "6"))
--5.3> true	7
--5.4> false	bits:1: attempt to perform bitwise operation on a string value
