-- List items are stored fifty at a time, so a key can override only a batch already stored.
local function first(count) return load("return ({" .. ("'item',"):rep(count) .. "[1] = 'key' })[1]")() end
print(first(49), first(50), first(51)) --> item	key	key
