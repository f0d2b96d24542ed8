//! The deepest use of the native stack fits in the 2 MB that a Rust thread has by default.
//!
//! Each limit is tested alone by a conformance script. Here they are stacked: a library function
//! recurses as far as it may, and the innermost level does something else that recurses.

use std::thread;

use lua_vm::Level;
use pretty_assertions::assert_eq;

use crate::{chunk, new_state, run};

/// Ways for `again` to be called from Rust.
const ROUTES: &[&str] = &[
    "('a'):gsub('.', again)",
    "('a'):gsub('.', setmetatable({}, { __index = again }))",
    "table.sort({ 1, 2 }, again)",
    "table.concat(setmetatable({}, { __index = again }), '', 1, 1)",
    "table.unpack(setmetatable({}, { __len = again }))",
    "('%s'):format(setmetatable({}, { __tostring = again }))",
    "print(setmetatable({}, { __tostring = again }))",
    "os.time(setmetatable({}, { __index = again }))",
    "assert(load(again))",
    "package.preload.again = again require 'again'",
    "coroutine.wrap(string.gsub)('a', '.', again)",
    "local t = coroutine.create(type) debug.sethook(t, again, 'c') assert(coroutine.resume(t, 1))",
];

const SCRIPT: &str = "
    local depth, nested = 0, {
      'return ' .. ('('):rep(190) .. '1' .. (')'):rep(190),
      'return ' .. ('{'):rep(190) .. ('}'):rep(190),
      ('local function f() '):rep(190) .. (' end'):rep(190),
    }
    local function again()
      depth = depth + 1
      if depth > 60 and depth % 16 == 0 then
        for _, source in ipairs(nested) do
          local compiled = load(source)
          if compiled then load(string.dump(compiled)) end
        end
        string.match(('a'):rep(190), ('a?'):rep(190))
      end
      ROUTE
    end
    return tostring(not pcall(again) and depth > 60)";

#[test]
fn stacked_recursion_fits_a_small_thread() {
    let check = || {
        for &level in Level::ALL {
            for route in ROUTES {
                let script = chunk(&SCRIPT.replace("ROUTE", &format!(";{route}")), level);
                let result = new_state(level).enter(|cx| run(cx, &script));
                assert_eq!(result.as_deref(), Ok("true"), "{route} at {level}");
            }
        }
    };
    thread::Builder::new().stack_size(2 << 20).spawn(check).unwrap().join().unwrap();
}
