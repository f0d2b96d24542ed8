-- An iterator over lines takes at most 250 formats.
local file, formats = io.tmpfile(), {}
for i = 1, 251 do formats[i] = 1 end
print((pcall(file.lines, file, table.unpack(formats, 1, 250))), select(2, pcall(file.lines, file, table.unpack(formats))):match("too many arguments"))
--> true	too many arguments
