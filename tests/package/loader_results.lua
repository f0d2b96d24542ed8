-- A loader that returns nothing counts as true, unless it stored a value itself.
function package.preload.silent() end
function package.preload.stores(name) package.loaded[name] = "stored" end
function package.preload.refuses() return false end
function package.preload.fails() error("broken", 0) end
print((require "silent"), (require "stores"), (require "refuses"), package.loaded.refuses)
--> true	stored	false	false
print(package.loaded.fails, pcall(require, "fails")) --> nil	false	broken
