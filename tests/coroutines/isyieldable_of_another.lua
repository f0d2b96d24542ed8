-- isyieldable takes the thread to ask about.
-- test: only 5.4
local main = coroutine.running()
print(coroutine.isyieldable(coroutine.create(print)), coroutine.wrap(coroutine.isyieldable)(main)) --> true	false
