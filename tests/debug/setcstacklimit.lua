-- setcstacklimit remains, but changes nothing.
-- test: only 5.4
print(debug.setcstacklimit(1000), debug.setcstacklimit(0)) --> 200	200
