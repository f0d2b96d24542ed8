//! Damaged sources and chunks are refused, or give code that is sound.

use lua_bytecode::{Detail, Prototype, dump, undump, verify};
use lua_compiler::{Level, compile};
use proptest::prelude::*;
use proptest::sample::{Index, select};

use crate::{CORNERS, compiled, listing};

/// Asks every question that a debugger might. None may panic.
fn inspect(function: &Prototype) {
    for pc in 0..=function.code.len() {
        function.describe_callee(pc);
        function.describe_register(pc as u8 % 16, pc);
        assert_eq!(function.local_name(function.frame_size.into(), pc), None);
    }
    function.prototypes.iter().for_each(|nested| inspect(nested));
}

proptest! {
    #[test]
    fn whatever_compiles_verifies(level in select(Level::ALL), edits: [(Index, Index); 2]) {
        let mut words: Vec<_> = CORNERS.split(' ').collect();
        for (to, from) in edits {
            let (to, word) = (to.index(words.len()), *from.get(&words));
            words[to] = word;
        }
        let source = words.join(" ");
        match compile(source.as_bytes(), b"=", level) {
            Ok(main) => {
                prop_assert_eq!(verify(&main), Ok(()));
                prop_assert_eq!(undump(&dump(&main, false).unwrap(), b"", level), Ok(main));
            }
            Err(error) => prop_assert!(error.span().is_some_and(|span| span.end <= source.len())),
        }
    }

    #[test]
    fn whatever_loads_can_be_inspected(level in select(Level::ALL), strip: bool, edits: [(Index, u8); 2]) {
        let mut chunk = dump(&compiled(CORNERS, level), strip).unwrap();
        for (index, bit) in edits {
            *index.get_mut(&mut chunk) ^= 1 << (bit % 8);
        }
        match undump(&chunk, b"=", level) {
            Ok(main) => {
                inspect(&main);
                prop_assert!(listing(&main, Detail::Full).contains("RETURN"));
            }
            Err(error) => prop_assert!(!error.is_out_of_memory()),
        }
    }
}
