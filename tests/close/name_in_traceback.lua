-- The handler is known as the metamethod 'close'.
-- test: only 5.4
local function name() local info = debug.getinfo(1, "n"); print(info.namewhat, info.name) end
do local a <close> = setmetatable({}, { __close = name }) end --> metamethod	close
