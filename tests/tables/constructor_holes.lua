-- A constructor's list counts in full when its last item is not nil.
print(#{ 1, nil, 3 }, #{ nil, nil, 3 }, #{ nil }, #{ 1, 2, nil }, #{ nil, nil }) --> 3	3	0	2	0
print(#table.pack(1, nil, 3), (function(...) return #{ ... } end)(nil, 2, nil, 4)) --> 3	4
print(table.unpack { 1, nil, 3 }) --> 1	nil	3
