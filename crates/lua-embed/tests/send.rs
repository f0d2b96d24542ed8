//! States that threads share. What the compiler must refuse is in the docs of `MaybeSend`.

use lua_embed::{
    AnyUserData, BorrowedStr, Error, Function, Held, Lua, LuaString, RegistryKey, Result, Table,
    Thread, UserDataRef, WeakLua,
};
use pretty_assertions::assert_eq;

use crate::eval;

const fn is_shareable<T: Send + Sync>() {}

const _: () = is_shareable::<(
    Lua,
    WeakLua,
    Table,
    Function,
    LuaString,
    Thread,
    AnyUserData,
    Error,
    RegistryKey,
)>();
const _: () = is_shareable::<(
    BorrowedStr,
    UserDataRef<String>,
    Held,
    lua_embed::Value,
    lua_embed::MultiValue,
)>();

#[test]
fn threads_take_turns_in_one_state() -> Result<()> {
    let lua = Lua::new();
    let bump: Function =
        eval(&lua, "count = 0 return function(t) count = count + #t return tostring(count) end");
    std::thread::scope(|scope| {
        for _ in 0..4 {
            let (lua, bump) = (lua.clone(), bump.clone());
            scope.spawn(move || {
                for _ in 0..2000 {
                    let text: BorrowedStr =
                        bump.call(lua.create_sequence_from([1]).unwrap()).unwrap();
                    assert!(text.parse::<i32>().is_ok());
                }
            });
        }
    });
    assert_eq!(std::thread::spawn(move || eval::<i32>(&lua, "count")).join().unwrap(), 8000);
    assert!(matches!(bump.call::<()>(()), Err(Error::StateClosed)));
    Ok(())
}

#[cfg(feature = "async")]
#[tokio::test(flavor = "multi_thread", worker_threads = 2)]
async fn async_calls_move_between_workers() -> Result<()> {
    let lua = Lua::new();
    let later = lua.create_async_function(|_, value: lua_embed::Value| async move {
        tokio::task::yield_now().await;
        Ok(value)
    })?;
    lua.globals().set("later", later)?;
    let spawn = |n: i32| {
        let lua = lua.clone();
        tokio::spawn(async move {
            lua.load("local s = 0 for _ = 1, 20 do s = s + later(...) end return s")
                .call_async::<i32>(n)
                .await
        })
    };
    for (n, task) in (0..).zip((0..20).map(spawn).collect::<Vec<_>>()) {
        assert_eq!(task.await.unwrap()?, 20 * n);
    }
    Ok(())
}
