-- Pattern items work at both ends of the subject, where a frontier sees "\0".
local function find(s, pat) print((pat:gsub("%z", "\\0")), select(2, pcall(string.find, s, pat))) end
find("cat", "%f[%a]"); find("cat", "%f[%A]"); find("cat", "t%f[\0]"); find("", "%f[%a]")
--> %f[%a]	1	0
--> %f[%A]	4	3
--> t%f[\0]	3	3
--> %f[%a]	nil
find("cat", "%f[^%a]c"); find("a.b", "%f[%.]()"); find("concat cat", "%f[%w]cat%f[%W]")
--> %f[^%a]c	nil
--> %f[%.]()	2	1	2
--> %f[%w]cat%f[%W]	8	10
find("(a(b)c)d", "%b()"); find("((a", "%b()"); find("", "%b()"); find("'x' 'y'", "%b''")
--> %b()	1	7
--> %b()	nil
--> %b()	nil
--> %b''	1	3
find("a]b", "[]]"); find("]]x", "[^]]"); find("a-z", "[z-]+"); find("a^b", "[b^]+")
--> []]	2	2
--> [^]]	3	3
--> [z-]+	2	3
--> [b^]+	2	3
find("a$b", "a$b"); find("a|b", "a|b"); find("a{2}", "a{2}"); find("x\ny", "x.y$")
--> a$b	1	3
--> a|b	1	3
--> a{2}	1	4
--> x.y$	1	3
find("p\0q", "[\0]q"); find("\v\f", "^%s+$"); find("xyxy", "(..)%1"); find("<a><b>", "<(.-)>$")
--> [\0]q	2	3
--> ^%s+$	1	2
--> (..)%1	1	4	xy
--> <(.-)>$	1	6	a><b
print(("hi there, you"):gsub("%f[%w]%w", string.upper)) --> Hi There, You	3
print(("abc"):gsub("%w*", "<%0>")); print(("abc"):gsub("()", "%1")); print(("aaa"):gsub("^a", "%%"))
--> <abc>	1
--> 1a2b3c4	4
--> %aa	1
print(("a b c"):gsub("%a", {a = 1, b = false})) --> 1 b c	3
-- A long subject does not make a simple pattern too complex.
print(#("  " .. ("word "):rep(2000)):match("^%s*(.-)%s*$")) --> 9999
-- Malformed patterns are ordinary errors.
find("a", "%f"); find("a", "%fa"); find("a", "[a"); find("a", "a%"); find("a", "(a"); find("a", "%b(")
--> %f	missing '[' after '%f' in pattern
--> %fa	missing '[' after '%f' in pattern
--> [a	malformed pattern (missing ']')
--> a%	malformed pattern (ends with '%')
--> (a	unfinished capture
--> %b(	malformed pattern (missing arguments to '%b')
find("a", "a%1"); print(pcall(string.gsub, "a", "a", "%2"))
--> a%1	invalid capture index %1
--> false	invalid capture index %2
