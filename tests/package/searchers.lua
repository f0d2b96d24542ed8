-- Searchers are asked in order for a loader and a value to pass to it.
print(#package.searchers) --> 4
package.searchers = {
  function() end,
  function(name) if name == "virtual" then return function(...) return table.concat({ ... }, "+") end, "data" end return "; declined" end,
}
print(require "virtual")
--5.3> virtual+data
--5.4> virtual+data	data
print(select(2, pcall(require, "other")))
--5.3> module 'other' not found:; declined
--5.4> module 'other' not found:
--5.4> 	; declined
package.searchers = nil
print(pcall(require, "other")) --> false	'package.searchers' must be a table
