-- Captures are numbered by their opening parenthesis; () captures a position.
print(("2024-05"):match("((%d+)-(%d+))"))          --> 2024-05	2024	05
print(("hello"):match("()ll()"))                   --> 3	5
print(([[say "it's" now]]):match("([\"'])(.-)%1")) --> "	it's
print(("abcabd"):match("(ab)(.)%1%2"), math.type(("a"):match("()"))) --> nil	integer
