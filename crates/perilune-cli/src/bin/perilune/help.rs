//! What the program says about itself.

use lua_number::Level;

/// The answer to `--help`.
pub const HELP: &str = "\
Perilune runs Lua 5.4 and 5.3.

usage: perilune [options] [script [args]]

With nothing to run, it starts the REPL on a terminal, and otherwise runs its input.

Options of lua:
  -e stat             execute string 'stat'
  -i                  enter the REPL after executing 'script'
  -l mod              require library 'mod' into global 'mod'
  -l g=mod            require library 'mod' into global 'g' (5.4)
  -v, --version       show version information
  -E                  ignore environment variables
  -W                  turn warnings on (5.4)
  --                  stop handling options
  -                   stop handling options and execute stdin

Options of Perilune:
  --lua=LEVEL         5.4 (the default) or 5.3; a program name ending in 5.3 also picks 5.3
  --sandbox           no files, processes, debug library or binary chunks; implies -E
  --max-memory=SIZE   limit Lua's memory: bytes, or a number with K, M or G
  --timeout=TIME      stop after this long: seconds, or a number with ms, s, m or h
  --profile           print the hottest functions and lines to stderr at the end
  --flamegraph=FILE   write a flame graph of the run to FILE, as SVG
  --help              show this text

Environment:
  LUA_INIT            code to run first, or @file
  LUA_PATH            where 'require' looks; ';;' stands for the default path
  LUA_CPATH           the value of package.cpath
                      (each of these three gives way to its name with _5_4 or _5_3 added)
  NO_COLOR            no colours in the REPL and in error reports
  PERILUNE_HISTORY    the REPL's history file (~/.perilune_history); empty for none

Examples:
  perilune script.lua one two
  perilune --lua=5.3 -e 'print(_VERSION)'
  perilune -l json=dkjson -i
  perilune --sandbox --max-memory=64M --timeout=2 plugin.lua
  perilune --profile --flamegraph=run.svg script.lua
";

/// What follows the message about a bad command line.
pub fn usage(program: &str, level: Level) -> String {
    let options = if level >= Level::Lua54 {
        "  -e stat   execute string 'stat'
  -i        enter interactive mode after executing 'script'
  -l mod    require library 'mod' into global 'mod'
  -l g=mod  require library 'mod' into global 'g'
  -v        show version information
  -E        ignore environment variables
  -W        turn warnings on
  --        stop handling options
  -         stop handling options and execute stdin
  --help    show all options, with examples"
    } else {
        "  -e stat  execute string 'stat'
  -i       enter interactive mode after executing 'script'
  -l name  require library 'name' into global 'name'
  -v       show version information
  -E       ignore environment variables
  --       stop handling options
  -        stop handling options and execute stdin
  --help   show all options, with examples"
    };
    format!("usage: {program} [options] [script [args]]\nAvailable options are:\n{options}")
}
