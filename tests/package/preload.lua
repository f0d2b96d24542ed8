-- A loader runs once, and its result is kept in package.loaded.
local runs = 0
function package.preload.thing(...) runs = runs + 1; return { ... } end
local module, extra = require "thing"
print(module[1], module[2], extra, require "thing" == module, package.loaded.thing == module, runs)
--5.3> thing	nil	nil	true	true	1
--5.4> thing	:preload:	:preload:	true	true	1
package.loaded.thing = nil
print(require "thing" == module, runs) --> false	2
