-- A comment runs to the end of its line, unless a long bracket follows the dashes at once.
print(1 --[[ + 10 ]] + 2)                                        --> 3
print(load("return 1 --[==[ ]] \n + 10 ]==] + 2")())             --> 3
print(load("return 1 -- [[ \n + 10")(), load("return 1 --[= \n + 10")()) --> 11	11
print(load("---[[\nreturn 'on'\n--]]")(), load("return 5 --")()) --> on	5
