-- A missing closer names its opener when that is on another line.
local function compile(source) print(select(2, load(source, "=t")) or "compiles") end
compile "if x then"                 --> t:1: 'end' expected near <eof>
compile "if x then\n"               --> t:2: 'end' expected (to close 'if' at line 1) near <eof>
compile "for i = 1, 2 do\nf(\n1"    --> t:3: ')' expected (to close '(' at line 2) near <eof>
compile "t = {\n1, 2\n3 }"          --> t:3: '}' expected (to close '{' at line 1) near '3'
compile "function f()\nrepeat\nend" --> t:3: 'until' expected (to close 'repeat' at line 2) near 'end'
compile "while x do end end"        --> t:1: <eof> expected near 'end'
