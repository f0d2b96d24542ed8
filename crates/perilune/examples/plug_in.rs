//! Runs plug-ins that nobody has vetted. None can harm the host, or the plug-ins that come after it.
//!
//! `cargo run -p perilune --example plug_in`

use std::time::Duration;

use perilune::{CapturedOutput, Function, Limits, Lua, Module, Result};

const PLUG_INS: [(&str, &str); 7] = [
    (
        "polite",
        "print('loaded'); return function(text) return require('words').capitalize(text) end",
    ),
    ("nosy", "return function() return io.open('secrets.txt'):read('a') end"),
    ("stubborn", "return function() while true do pcall(function() while true do end end) end end"),
    ("greedy", "return function(text) while true do text = text .. text end end"),
    ("devious", "return function() return ('a'):rep(40):match(('a*'):rep(40) .. 'b') end"),
    ("smuggler", "return assert(load(string.dump(function() end)))"),
    ("fussy", "return function(text)\n  error('I do not like ' .. text)\nend"),
];

const WORDS: &str =
    "return { capitalize = function(text) return (text:gsub('%f[%a]%l', string.upper)) end }";

/// Each plug-in has a state of its own, so it cannot change what another sees.
fn run(name: &str, source: &str, output: CapturedOutput) -> Result<String> {
    let lua = Lua::builder()
        .sandbox(Limits::new().memory(8 << 20).work(2_000_000).time(Duration::from_secs(10)))
        .output(output)
        .module_resolver(|name| Ok((name == "words").then(|| Module::new("=words", WORDS))))
        .build()?;
    let transform: Function = lua.load(source).set_name(format!("={name}")).call(())?;
    transform.call("sea of tranquility")
}

fn main() {
    for (name, source) in PLUG_INS {
        let output = CapturedOutput::new(4096);
        match run(name, source, output.clone()) {
            Ok(text) => println!("{name}: {text}"),
            Err(error) => match error.script() {
                Some(failure) => println!(
                    "{name} failed on line {}: {}",
                    failure.line.unwrap_or(0),
                    failure.message
                ),
                None => println!("{name} was stopped: {error}"),
            },
        }
        String::from_utf8_lossy(&output.take())
            .lines()
            .for_each(|line| println!("  it printed: {line}"));
    }
}

#[test]
fn only_the_polite_one_succeeds() {
    let results = PLUG_INS.map(|(name, source)| run(name, source, CapturedOutput::new(4096)).ok());
    assert_eq!(results, [Some("Sea Of Tranquility".into()), None, None, None, None, None, None]);
}
