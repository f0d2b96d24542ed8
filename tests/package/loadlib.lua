-- A library that cannot be loaded gives nil and a message.
local loaded, message = package.loadlib("no/such/library.so", "*")
print(loaded, type(message)) --> nil	string
