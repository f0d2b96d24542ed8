-- Messages show "=name" as it is, "@name" as a file, and other names as source text.
local function where(name, source) print((select(2, load(source or "?", name)):match("^(.*):%d+:"))) end
where "=plain"                         --> plain
where "@some/file"                     --> some/file
where "text"                           --> [string "text"]
where(nil, "x = 1\n?")                 --> [string "x = 1..."]
where(("s"):rep(80))                   --> [string "sssssssssssssssssssssssssssssssssssssssssssss..."]
where("=" .. ("e"):rep(80))            --> eeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeeee
where("@" .. ("d/"):rep(40) .. "file") --> ...d/d/d/d/d/d/d/d/d/d/d/d/d/d/d/d/d/d/d/d/d/d/d/d/d/d/file
