//! Runs scripts as tokio tasks. They wait without blocking, and one that never waits can still be
//! timed out.
//!
//! `cargo run -p perilune --example async_tasks`

use std::time::Duration;

use perilune::{Function, Lua, Result};
use tokio::time::{sleep, timeout};

const TASKS: &str = r#"
-- The script's own coroutines work as ever: waiting inside one does not make it yield.
local function pages(site, count)
    return coroutine.wrap(function()
        for number = 1, count do coroutine.yield(fetch(site .. "/" .. number)) end
    end)
end

function crawl(site, count)
    local bytes = 0
    for page in pages(site, count) do bytes = bytes + #page end
    return ("%s: %d pages, %d bytes"):format(site, count, bytes)
end

function spin() while true do end end
"#;

/// Stands in for a request over the network.
async fn fetch(_: Lua, address: String) -> Result<String> {
    sleep(Duration::from_millis(10)).await;
    Ok(format!("<h1>{address}</h1>"))
}

async fn run() -> Result<[String; 3]> {
    let lua = Lua::new();
    lua.set_async_slice(Some(10_000));
    lua.globals().set("fetch", lua.create_async_function(fetch)?)?;
    lua.load(TASKS).exec()?;
    let (crawl, spin): (Function, Function) =
        (lua.globals().get("crawl")?, lua.globals().get("spin")?);
    let (first, second, spinner) = tokio::join!(
        crawl.call_async::<String>(("craters", 3)),
        crawl.call_async::<String>(("maria", 5)),
        timeout(Duration::from_millis(50), spin.call_async::<()>(())),
    );
    Ok([first?, second?, format!("the spinner timed out: {}", spinner.is_err())])
}

#[tokio::main(flavor = "current_thread")]
async fn main() -> Result<()> {
    run().await?.iter().for_each(|line| println!("{line}"));
    Ok(())
}

#[tokio::test]
async fn every_task_ends() {
    let expected =
        ["craters: 3 pages, 54 bytes", "maria: 5 pages, 80 bytes", "the spinner timed out: true"];
    assert_eq!(run().await.unwrap(), expected);
}
