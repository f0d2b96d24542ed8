//! Compiles a Lua file, or a small sample, and shows its bytecode beside the source. No Lua state
//! is involved. For `luac`'s own format there is [`lua_bytecode::write_listing`].
//!
//! `cargo run -p lua-compiler --example disassemble -- script.lua`

use std::error::Error;
use std::io::{self, Write};
use std::{env, fs};

use lua_bytecode::{OpCode, Prototype};
use lua_compiler::{Level, compile};

const SAMPLE: &str = "\
local function area(shape)
  return shape.width * shape.height
end
print(area { width = 3, height = 4 })
";

fn main() -> Result<(), Box<dyn Error>> {
    let file = env::args_os().nth(1).map_or(Ok(SAMPLE.into()), fs::read)?;
    let source = lua_lexer::script_source(&file)?;
    let main = compile(&source, b"=input", Level::Lua54).map_err(|error| error.to_string())?;
    let text = String::from_utf8_lossy(&source);
    Ok(show(&mut io::stdout().lock(), &main, &text.lines().collect::<Vec<_>>())?)
}

fn show(output: &mut impl Write, function: &Prototype, lines: &[&str]) -> io::Result<()> {
    writeln!(
        output,
        "function at line {}, {} registers",
        function.first_line, function.frame_size
    )?;
    let mut shown = None;
    for (pc, instruction) in function.code.iter().enumerate() {
        let line = function.line_at(pc);
        if line != shown {
            shown = line;
            let text = line.and_then(|line| lines.get(line as usize - 1));
            writeln!(output, "  -- {}", text.map_or("", |text| text.trim()))?;
        }
        write!(output, "  {pc:4}  {instruction:?}")?;
        if matches!(instruction.opcode(), OpCode::Call | OpCode::TailCall)
            && let Some(callee) = function.describe_callee(pc)
        {
            write!(output, "\t; {} '{}'", callee.kind.as_str(), callee.name.escape_ascii())?;
        }
        writeln!(output)?;
    }
    writeln!(output)?;
    function.prototypes.iter().try_for_each(|nested| show(output, nested, lines))
}
