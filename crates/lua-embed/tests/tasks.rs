//! Host functions that await, on tokio and on a bare loop.

use std::pin::pin;
use std::task::{Context, Poll, Waker};
use std::time::Duration;

use futures_util::TryStreamExt;
use lua_embed::{
    Error, Function, Level, Limits, Lua, ObjectLike, Result, UserData, UserDataMethods, Value,
};
use pretty_assertions::assert_eq;

use crate::{Witness, assert_matches, complaint, eval, root_cause, run};

fn with_later(lua: Lua) -> Result<Lua> {
    let later = lua.create_async_function(|_, n: i32| async move {
        tokio::task::yield_now().await;
        if n < 0 { Err(Error::runtime("negative")) } else { Ok(n + 1) }
    })?;
    lua.globals().set("later", later)?;
    Ok(lua)
}

#[tokio::test]
async fn a_script_can_wait_wherever_it_can_be_paused() -> Result<()> {
    let lua = with_later(Lua::new())?;
    for source in [
        "later(later(0))",
        "select(2, pcall(later, 1))",
        "setmetatable({}, { __index = function(_, n) return later(n) end })[1]",
        "local n = 0 for v in coroutine.wrap(function() coroutine.yield(later(0)) coroutine.yield(later(0)) end) do n = n + v end return n",
        "coroutine.yield('ignored') return later(1)",
        "assert(not pcall(later, -1)) return 2",
    ] {
        assert_eq!(lua.load(source).eval_async::<i32>().await?, 2, "{source}");
    }
    let error = lua.load("later(-1)").exec_async().await.unwrap_err();
    assert_matches!(root_cause(&error), Error::RuntimeError(text) if text == "negative");
    let error = lua.load("('1'):gsub('1', later)").eval_async::<()>().await.unwrap_err();
    assert!(error.to_string().contains("attempt to yield across"));
    assert!(complaint(&lua, "later(1)").contains("attempt to yield"));
    Ok(())
}

#[tokio::test]
async fn calls_interleave_and_nest() -> Result<()> {
    let lua = with_later(Lua::new())?;
    lua.globals().set(
        "nested",
        lua.create_async_function(|_, f: Function| async move { f.call_async::<i32>(1).await })?,
    )?;
    lua.globals()
        .set("nap", Function::wrap_raw_async(|| tokio::time::sleep(Duration::from_millis(1))))?;
    let task: Function = eval(
        &lua,
        "log = '' return function(name) log = log .. name nap() local n = nested(later) log = log .. n end",
    );
    tokio::try_join!(task.call_async::<()>("a"), task.call_async::<()>("b"))?;
    assert_eq!(eval::<String>(&lua, "log"), "ab22");
    Ok(())
}

struct Door(i32, Witness);

impl UserData for Door {
    fn add_methods<M: UserDataMethods<Self>>(methods: &mut M) {
        methods.add_async_method_mut("knock", |_, mut this, ()| async move {
            tokio::task::yield_now().await;
            this.0 += 1;
            Ok(this.0)
        });
        methods.add_async_method("wait", |_, this, ()| async move {
            let _witness = this.1.clone();
            std::future::pending::<Result<()>>().await
        });
        methods.add_async_meta_method("__index", |_, this, n: i32| async move {
            tokio::task::yield_now().await;
            Ok(this.0 + n)
        });
    }
}

#[tokio::test]
async fn dropping_a_call_drops_its_future_and_closes_its_variables() -> Result<()> {
    let (lua, witness) = (Lua::builder().level(Level::Lua54).build()?, Witness::default());
    let door = lua.create_userdata(Door(0, witness.clone()))?;
    let source = "local _ <close> = setmetatable({}, { __close = function() closed = true end }); (...):wait()";
    let mut call = lua.load(source).into_function()?.call_async::<()>(&door);
    assert!(pin!(&mut call).poll(&mut Context::from_waker(Waker::noop())).is_pending());
    assert_eq!(witness.clones(), 2);
    drop(call);
    assert_eq!((witness.clones(), eval::<bool>(&lua, "closed")), (1, true));
    assert_eq!(door.call_async_method::<i32>("knock", ()).await?, 1);
    assert_eq!(lua.load("return (...)[10]").call_async::<i32>(door).await?, 11);
    drop(lua);
    assert_eq!(witness.clones(), 0);
    Ok(())
}

#[tokio::test]
async fn a_thread_is_a_stream_of_what_it_yields() -> Result<()> {
    let lua = with_later(Lua::new())?;
    let thread = lua.create_thread(eval(
        &lua,
        "function(n) coroutine.yield(later(n)) coroutine.yield(5) return 6 end",
    ))?;
    let mut stream = thread.into_async::<i32>(1)?;
    for expected in [Some(2), Some(5), Some(6), None] {
        assert_eq!(stream.try_next().await?, expected);
    }
    Ok(())
}

#[test]
fn an_async_function_can_yield_like_a_lua_one() -> Result<()> {
    let lua = Lua::new();
    let double = lua.create_async_function(|lua, mut n: i32| async move {
        while n > 0 {
            n = lua.yield_with(2 * n).await?;
        }
        Ok("done")
    })?;
    lua.globals().set("double", double)?;
    run(
        &lua,
        "local f = coroutine.wrap(double) assert(f(1) == 2 and f(5) == 10 and f(0) == 'done')",
    );
    Ok(())
}

#[test]
fn a_future_that_has_yielded_is_dropped_with_its_call() -> Result<()> {
    let (lua, witness) = (Lua::new(), Witness::default());
    let generate =
        lua.create_async_function(|lua, lent: lua_embed::UserDataOwned<Witness>| async move {
            lua.yield_with::<()>(()).await.map(|()| lent.clones())
        })?;
    let mut call = generate.call_async::<()>(witness.clone());
    assert!(pin!(&mut call).poll(&mut Context::from_waker(Waker::noop())).is_pending());
    assert_eq!(witness.clones(), 1);
    drop(call);
    assert_eq!(witness.clones(), 0);
    Ok(())
}

#[test]
fn no_executor_is_needed() -> Result<()> {
    let lua = with_later(Lua::new())?;
    let thread = lua.create_thread(eval(&lua, "later"))?;
    assert_eq!(thread.resume::<Value>(1)?, Value::LightUserData(Lua::poll_pending()));
    assert_eq!(thread.resume::<i32>(())?, 2);

    lua.set_async_slice(Some(100));
    let mut call = pin!(lua.load("for i = 1, 1000 do end return later(1)").eval_async::<i32>());
    let mut task = Context::from_waker(Waker::noop());
    let outcome =
        (0..).map(|polls| (polls, call.as_mut().poll(&mut task))).find(|(_, poll)| poll.is_ready());
    assert_matches!(outcome, Some((10..=12, Poll::Ready(Ok(2)))));
    Ok(())
}

#[tokio::test]
async fn waiting_does_not_renew_the_budget() -> Result<()> {
    let lua = with_later(Lua::sandboxed(Limits::new().work(2000))?)?;
    for source in ["while true do later(1) end", "while true do coroutine.yield() end"] {
        assert_matches!(lua.load(source).exec_async().await, Err(Error::WorkLimitExceeded));
    }
    assert_eq!(lua.load("later(1)").eval_async::<i32>().await?, 2);
    Ok(())
}
