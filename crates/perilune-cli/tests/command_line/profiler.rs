//! `--profile` and `--flamegraph`.

use std::fs;

use pretty_assertions::assert_eq;

use crate::support::{Folder, assert_contains};

const SCRIPT: &str = "\
local function hot(x)
  for i = 1, 1000 do x = (x * 31 + i) % 1009 end
  return x
end
local function outer() return hot(1) + 1 end
coroutine.wrap(function() while os.clock() < 0.3 do outer() end end)()
print('done')
os.exit(0)
";

#[test]
fn the_hottest_function_and_line_come_first() {
    let run = Folder::new().with("a.lua", SCRIPT).run("lua --profile a.lua");
    assert_eq!((&*run.output, run.code), ("done\n", 0));
    let first_under =
        |heading| run.errors.lines().skip_while(|line| !line.ends_with(heading)).nth(1).unwrap();
    assert_contains(first_under("total  function"), "hot (a.lua:1)");
    assert_contains(first_under("self  line"), "a.lua:2  for i = 1, 1000 do");
}

#[test]
fn a_flame_graph_follows_calls_through_coroutines() {
    let folder = Folder::new().with("a.lua", SCRIPT);
    assert_eq!(folder.output("lua --flamegraph=a.svg a.lua"), "done\n");
    let graph = fs::read_to_string(folder.path("a.svg")).unwrap();
    for frame in ["<title>main chunk (a.lua)", "<title>outer (a.lua:5)", "<title>hot (a.lua:1)"] {
        assert_contains(&graph, frame);
    }
}

#[test]
fn a_bad_place_for_the_graph_is_refused_before_the_run() {
    let folder = Folder::new().with("a.lua", SCRIPT);
    assert_contains(&folder.errors("lua --flamegraph=none/a.svg a.lua"), "cannot write none/a.svg");
    assert_contains(&folder.errors("lua --flamegraph a.lua"), "looks like the script");
    assert_eq!(fs::read_to_string(folder.path("a.lua")).unwrap(), SCRIPT);
}
