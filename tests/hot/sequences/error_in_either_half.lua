-- Each step of a chain fails with its own name and line.
local run = load("local t = ...\nlocal v = t.a\n.b\nlocal w = v\n+\nt.n\nreturn t.f(\nw)", "=t")
for _ = 1, 200 do run { a = { b = 1 }, n = 1, f = type } end
print(pcall(run, nil))                      --> false	t:2: attempt to index a nil value (local 't')
print(pcall(run, {}))                       --> false	t:3: attempt to index a nil value (field 'a')
print(pcall(run, { a = {}, n = 1 }))        --> false	t:5: attempt to perform arithmetic on a nil value (local 'v')
print(pcall(run, { a = { b = 1 } }))        --> false	t:5: attempt to perform arithmetic on a nil value (field 'n')
print(pcall(run, { a = { b = 1 }, n = 1 })) --> false	t:7: attempt to call a nil value (field 'f')
