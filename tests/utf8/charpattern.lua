-- charpattern matches one character.
print(utf8.charpattern:byte(1, -1))
--5.3> 91	0	45	127	194	45	244	93	91	128	45	191	93	42
--5.4> 91	0	45	127	194	45	253	93	91	128	45	191	93	42
print(("a\u{e9}\u{1F319}"):gsub(utf8.charpattern, function(c) return #c end)) --> 124	3
