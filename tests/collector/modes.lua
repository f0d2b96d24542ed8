-- Choosing a mode returns the previous one.
-- test: only 5.4
collectgarbage("incremental")
print(collectgarbage("generational"), collectgarbage("generational", 25, 80)) --> incremental	generational
print(collectgarbage("incremental", 160, 200, 12), collectgarbage("incremental")) --> generational	incremental
print(collectgarbage("setpause", 200)) --> 160
