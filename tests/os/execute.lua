-- execute says how the command ended.
print(os.execute())             --> true
print(os.execute("true"))       --> true	exit	0
print(os.execute("exit 7"))     --> nil	exit	7
print(os.execute("kill -9 $$")) --> nil	signal	9
