//! Reads a configuration file that is a Lua program into Rust types.
//!
//! `cargo run -p perilune --example configuration [FILE]`

use std::collections::BTreeMap;
use std::path::PathBuf;
use std::process::ExitCode;

use perilune::{AsChunk, Limits, Lua, LuaSerdeExt, Result, Value};
use serde::Deserialize;

const SAMPLE: &str = r#"
local function mirror(number)
    return { host = ("mirror%d.example"):format(number), port = 8000 + number }
end

name = "lunar-cache"
cache_bytes = 64 * MiB
eviction = { older_than = { seconds = 15 * 60 } }
upstreams = { mirror(1), mirror(2), { host = "origin.example" } }
labels = {}
"#;

#[derive(Debug, Deserialize)]
#[serde(deny_unknown_fields)]
struct Configuration {
    name: String,
    cache_bytes: u64,
    eviction: Eviction,
    upstreams: Vec<Upstream>,
    #[serde(default)]
    labels: BTreeMap<String, String>,
}

#[derive(Debug, Deserialize, PartialEq)]
#[serde(rename_all = "snake_case")]
enum Eviction {
    Never,
    OlderThan { seconds: u32 },
}

#[derive(Debug, Deserialize)]
struct Upstream {
    host: String,
    port: Option<u16>,
}

/// The file's globals are the settings. It can read the libraries, but they are not among them.
fn read(file: impl AsChunk) -> Result<Configuration> {
    let lua = Lua::sandboxed(Limits::new().work(1_000_000))?;
    lua.globals().set("MiB", 1 << 20)?;
    let settings = lua.create_table()?;
    settings.set_metatable(Some(lua.create_table_from([("__index", lua.globals())])?))?;
    lua.load(file).set_environment(settings.clone()).exec()?;
    lua.from_value(Value::Table(settings))
}

fn main() -> ExitCode {
    let result =
        std::env::args_os().nth(1).map_or_else(|| read(SAMPLE), |path| read(PathBuf::from(path)));
    match result {
        Ok(Configuration { name, cache_bytes, eviction, upstreams, labels }) => {
            println!("{name}: {cache_bytes} bytes, {eviction:?}, labels {labels:?}");
            for Upstream { host, port } in upstreams {
                println!("  {host}:{}", port.unwrap_or(443));
            }
            ExitCode::SUCCESS
        }
        Err(error) => {
            eprintln!("bad configuration: {error}");
            ExitCode::FAILURE
        }
    }
}

#[test]
fn the_sample_is_read_and_a_misspelling_is_named() {
    let configuration = read(SAMPLE).unwrap();
    assert_eq!(configuration.eviction, Eviction::OlderThan { seconds: 900 });
    assert_eq!(configuration.upstreams[1].port, Some(8002));
    assert!(read("nmae = 'x'").unwrap_err().to_string().contains("unknown field `nmae`"));
}
