-- A return ends its block, apart from one semicolon.
local function compile(source) print(select(2, load(source, "=t")) or "compiles") end
compile "return 1; x = 2"                      --> t:1: <eof> expected near 'x'
compile "return;"                              --> compiles
compile "return;;"                             --> t:1: <eof> expected near ';'
compile "do return end x = 2"                  --> compiles
compile ";;; while true do break; x = 1 end ;" --> compiles
