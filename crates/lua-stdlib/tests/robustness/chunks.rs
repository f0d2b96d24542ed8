//! A chunk with any one bit changed is refused or runs safely. The fuzzer goes much further.

use lua_stdlib::{ChunkMode, Libraries, compile};
use lua_vm::{Level, State};

use crate::{chunk, options, run, set_budget};

const SOURCE: &str = "
    local list, sum = { 1, 2, x = 3, ... }, 0
    local function add(n, ...) sum = sum + n return select('#', ...) end
    for i = 1, 3 do list[i] = add(i, list.x) .. 'a' end
    for _, v in pairs(list) do if v ~= 3 then add(#v) end end
    return tostring(sum)";

#[test]
fn every_flipped_bit_is_harmless() {
    for &level in Level::ALL {
        let mut bytes = lua_bytecode::dump(&chunk(SOURCE, level), true).unwrap();
        let (mut refused, mut failed, mut finished) = (0, 0, 0);
        for bit in 0..8 * bytes.len() {
            bytes[bit / 8] ^= 1 << (bit % 8);
            match compile(&bytes, b"=damaged", ChunkMode::Binary, level) {
                Err(_) => refused += 1,
                Ok(damaged) => State::new(level).unwrap().enter(|cx| {
                    options().libraries(Libraries::BASE).sandboxed(true).open(cx).unwrap();
                    cx.set_memory_limit(Some(1 << 20));
                    set_budget(cx, 1000);
                    // Sites specialise on their second run.
                    let _ = run(cx, &damaged);
                    *(if run(cx, &damaged).is_ok() { &mut finished } else { &mut failed }) += 1;
                }),
            }
            bytes[bit / 8] ^= 1 << (bit % 8);
        }
        assert!(refused > 100 && failed > 100 && finished > 100, "{refused} {failed} {finished}");
    }
}
