-- Long lists cross between stacks in both directions.
local echo = coroutine.wrap(function(...) return select("#", coroutine.yield(...)) end)
local back = { echo(table.unpack({ [700] = "last" }, 1, 700)) }
print(back[700], echo(table.unpack({}, 1, 900))) --> last	900
