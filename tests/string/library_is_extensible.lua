-- A function added to `string` is a method of every string.
function string.twice(s) return s .. s end
print(("ab"):twice(), ("ab").missing) --> abab	nil
