-- searchpath substitutes the name into each template, and returns the first readable file.
local name = os.tmpname()
local function save(text) assert(assert(io.open(name, "wb")):write(text)):close() end
print(package.searchpath(name, "no/such/?;?", "") == name, os.remove(name)) --> true	true
print(package.searchpath("a.b", "?.x;no/?/?"))
--5.3> nil
--5.3> 	no file 'a/b.x'
--5.4> nil	no file 'a/b.x'
--> 	no file 'no/a/b/a/b'
print(package.searchpath("a.b-c", "?", "-", "+"))
--5.3> nil
--5.3> 	no file 'a.b+c'
--5.4> nil	no file 'a.b+c'
