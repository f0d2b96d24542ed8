-- A traceback names each function by how it was called, or by where it is defined.
-- A traceback of a coroutine holds no frames of this file.
local function trace(source)
  local thread = coroutine.create(assert(load(source, "=t")))
  print(debug.traceback(thread, (select(2, coroutine.resume(thread)))))
end
trace [[local t = {}
  function global_function() error("deep") end
  local function upvalue() global_function() end
  function t.field() upvalue() end
  function t:method() t.field() end
  local function named() t:method() end
  (function(f) f() end)(function() local g = named; g() end)]]
  --> t:2: deep
  --> stack traceback:
  --> 	[C]: in function 'error'
  --> 	t:2: in function 'global_function'
  --> 	t:3: in upvalue 'upvalue'
  --> 	t:4: in field 'field'
  --> 	t:5: in method 'method'
  --> 	t:6: in local 'g'
  --> 	t:7: in local 'f'
  --> 	t:7: in function <t:7>
  --> 	t:7: in main chunk
