-- The message lists every place that was tried.
package.path = "a/?.lua;b/?/init.lua"
package.searchers[3], package.searchers[4] = nil
print(select(2, pcall(require, "x.y")))
--> module 'x.y' not found:
--> 	no field package.preload['x.y']
--> 	no file 'a/x/y.lua'
--> 	no file 'b/x/y/init.lua'
