-- The standard files are open, and refuse to be closed.
print(io.type(io.stdin), io.type(io.stderr), io.type({}), io.input() == io.stdin, io.output() == io.stdout)
--> file	file	nil	true	true
print(io.stdout:close()) --> nil	cannot close standard file
print(io.close())        --> nil	cannot close standard file
io.stderr:write("to ", "stderr\n") --stderr> to stderr
