//! Lists the tokens of a Lua file, or of a small sample, with nothing but the lexer.
//!
//! `cargo run -p lua-lexer --example list_tokens -- script.lua`

use std::error::Error;
use std::io::{self, Write};
use std::{env, fs};

use lua_lexer::{Level, TokenKind, script_source, tokens};

const SAMPLE: &str = "local area = 0x10 * 2.5 -- square metres\nprint('area: ' .. area, \"\\q\")\n";

fn main() -> Result<(), Box<dyn Error>> {
    let file = env::args_os().nth(1).map_or(Ok(SAMPLE.into()), fs::read)?;
    let source = script_source(&file)?;
    let mut output = io::stdout().lock();
    for token in tokens(&source, Level::Lua54).filter(|token| token.kind != TokenKind::Whitespace) {
        let kind = format!("{:?}", token.kind);
        let text = String::from_utf8_lossy(&source[token.span]).replace('\n', "\\n");
        let error = token.error.map(|error| format!("  <- {error}")).unwrap_or_default();
        writeln!(output, "{:4}  {kind:12} {text}{error}", token.line)?;
    }
    Ok(())
}
