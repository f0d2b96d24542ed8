-- A continuation byte that follows a whole character is an error.
-- test: no-reference 5.4: 5.4.4 skips the byte
print(pcall(load("for _ in utf8.codes('a\\x80b') do end", "=t"))) --> false	t:1: invalid UTF-8 code
