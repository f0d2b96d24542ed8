-- The environment can be read, and the locale is "C".
local function try(source, ...) print(select(2, pcall(assert(load(source, "=t")), ...))) end
print(type(os.getenv("PATH")), os.getenv("PERILUNE_NO_SUCH_VARIABLE")) --> string	nil
print(os.setlocale(), os.setlocale("C"), os.setlocale(nil, "numeric"), os.setlocale("no-such-locale"))
--> C	C	C	nil
try "os.setlocale('C', 'colour')" --> t:1: bad argument #2 to 'setlocale' (invalid option 'colour')
