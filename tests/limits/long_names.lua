-- A name or a command that is too long for the system is refused, and no part of it is used.
local long = ("x"):rep(200000)
print((select(2, io.open(long)):sub(#long + 1))) --> : File name too long
print((os.remove(long)), (os.rename(long, "y")), os.getenv(long)) --> nil	nil	nil
print((os.execute("echo ran #" .. long))) --> nil
