-- A long string has no escapes, drops a first line break and ends only at its own level.
print([[a\nb]], [==[x]]y]=]z]==], [[]] == "")                   --> a\nb	x]]y]=]z	true
print(load("return [[\nfirst]]")(), #load("return [[\n\n]]")()) --> first	1
print(load("return [[a\r\nb\n\rc\rd\n\ne]]")():byte(1, -1))     --> 97	10	98	10	99	10	100	10	10	101
print([=[]]=], [[[[nested]])                                    --> ]	[[nested
