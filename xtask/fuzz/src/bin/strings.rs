//! Any pattern, format or pack layout gives a result or an error, and the results agree.
//!
//! An input is a byte that chooses the level and the function, and then up to three lines: the
//! pattern or format, the subject, and a replacement.

#![no_main]

use std::sync::LazyLock;

use lua_stdlib::Libraries;
use lua_vm::{Context, Native, Result, Return};
use perilune_fuzz::{Script, level_of, run};

static DRIVER: LazyLock<Script> = LazyLock::new(|| Script::new(include_str!("strings.lua")));
static REQUIRE: Native = Native::new(require);

fn require(cx: &mut Context<'_>) -> Result<Return> {
    assert!(cx.arg(1).is_truthy(), "{}", String::from_utf8_lossy(cx.check_bytes(2)?));
    Ok(Return::NONE)
}

libfuzzer_sys::fuzz_target!(|input: &[u8]| {
    let Some((&choice, text)) = input.split_first() else { return };
    run(level_of(choice.into()), Libraries::BASE | Libraries::STRING, 0, |cx| {
        DRIVER.push(cx)?;
        cx.push(cx.native(&REQUIRE))?;
        cx.push(i64::from(choice / 2))?;
        let mut lines = text.splitn(3, |&byte| byte == b'\n');
        (0..3).try_for_each(|_| cx.push(cx.new_string(lines.next().unwrap_or_default())?))
    });
});
