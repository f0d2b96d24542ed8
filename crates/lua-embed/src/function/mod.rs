//! Functions: calling Lua's from Rust, and making Rust's callable from Lua.

#[cfg(feature = "async")]
mod awaiting;
mod callback;
mod wrap;

use std::ffi::c_void;

use lua_vm::{Context, Native, Prototype, Return};

#[cfg(feature = "async")]
pub(crate) use awaiting::{Tasks, async_body, start_awaiting};
pub(crate) use callback::{Body, function_body, mutable, results};
#[cfg(feature = "async")]
pub use wrap::LuaNativeAsyncFn;
pub use wrap::{LuaNativeFn, LuaNativeFnMut};

use crate::handle::{Ref, known};
use crate::stack::Stack;
#[cfg(feature = "async")]
pub use crate::thread::future::AsyncCallFuture;
use crate::{ChunkMode, Error, FromLuaMulti, IntoLuaMulti, Result, Table};

/// A handle to a function, in Lua or in Rust. `==` is identity.
#[derive(Clone, Debug, PartialEq)]
pub struct Function(pub(crate) Ref);

/// What is known of a function. See [`Function::info`].
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct FunctionInfo {
    /// Always `None`: only a call has a name. See [`Debug::names`](crate::debug::Debug::names).
    pub name: Option<String>,
    /// Always `None`, likewise.
    pub name_what: Option<&'static str>,
    /// `"Lua"`, `"main"` for a whole chunk, or `"C"` for a function in Rust.
    pub what: &'static str,
    /// The name of its chunk.
    pub source: Option<String>,
    /// That name as messages give it.
    pub short_src: Option<String>,
    /// The line on which its definition starts.
    pub line_defined: Option<usize>,
    /// The line on which its definition ends.
    pub last_line_defined: Option<usize>,
    /// How many upvalues it has.
    pub num_upvalues: u8,
    /// How many named parameters it has.
    pub num_params: u8,
    /// Whether it takes any number of arguments.
    pub is_vararg: bool,
}

/// A closure has 255 upvalues, and the function takes one.
const MAX_BOUND: usize = 254;

/// Its upvalues are the function and the first arguments.
static BOUND: Native = Native::new(|cx| {
    let bound =
        cx.frame(cx.current_thread(), 0).map_or(0, |frame| cx.upvalue_count(frame.function()));
    for index in 0..bound {
        cx.push(cx.upvalue(index))?;
        cx.insert(index + 1);
    }
    call_and_return(cx)
});

/// Calls the first value on the stack with the others, so that it may yield, and returns its results.
pub(crate) fn call_and_return(cx: &Context<'_>) -> lua_vm::Result<Return> {
    cx.call_then(cx.top().saturating_sub(1), None, |cx| Ok(Return::top(cx.top())))
}

impl Function {
    /// Calls the function.
    ///
    /// ```
    /// # use lua_embed::{Function, Lua};
    /// # let lua = Lua::new();
    /// let divide: Function = lua.load("function(a, b) return a // b, a % b end").eval()?;
    /// assert_eq!(divide.call::<(i32, i32)>((17, 5))?, (3, 2));
    /// # Ok::<(), lua_embed::Error>(())
    /// ```
    #[inline]
    pub fn call<R: FromLuaMulti>(&self, args: impl IntoLuaMulti) -> Result<R> {
        self.0.link().enter(
            #[inline(always)]
            |stack| {
                stack.put(self)?;
                stack.call_top(args)
            },
        )
    }

    /// Calls the function in a coroutine of its own, so that it can call async functions.
    #[cfg(feature = "async")]
    pub fn call_async<R: FromLuaMulti>(&self, args: impl IntoLuaMulti) -> AsyncCallFuture<R> {
        AsyncCallFuture::start(self.0.link(), |stack| stack.put(self), args)
    }

    /// A function that calls this one with `args` before its own arguments.
    pub fn bind(&self, args: impl IntoLuaMulti) -> Result<Function> {
        self.0.link().enter(|stack| {
            let first = stack.top() + 1;
            match (self, args).push_lua_values(stack)? - 1 {
                0 => return Ok(self.clone()),
                1..=MAX_BOUND => {}
                _ => return Err(Error::BindError),
            }
            let bound = stack.create(|stack| {
                let upvalues: Vec<_> =
                    (first..=stack.top()).map(|position| stack.arg(position)).collect();
                Ok(stack.new_closure(&BOUND, &upvalues)?.into())
            });
            bound.map(Function)
        })
    }

    /// The table in which a Lua function finds its globals, if it uses any.
    pub fn environment(&self) -> Option<Table> {
        self.0.link().insist(|stack| {
            let upvalue = self
                .environment_index(stack)
                .and_then(|index| stack.function_upvalue(self.raw(stack), index));
            stack.fetch(upvalue.and_then(|value| value.as_table()).into()).finish(stack)
        })
    }

    /// Gives a Lua function an environment of its own, and says whether it uses one.
    pub fn set_environment(&self, env: Table) -> Result<bool> {
        self.0.link().enter(|stack| {
            let Some(index) = self.environment_index(stack) else { return Ok(false) };
            // The variable is shared with the chunk's other functions, so a new one takes its place.
            let donor = crate::chunk::compile(stack, b"", "=", ChunkMode::Text)?;
            stack.put(env)?;
            stack.attempt(|stack| {
                Ok(stack.join_upvalues(
                    self.raw(stack),
                    index,
                    stack.load(&donor, stack.peek())?,
                    0,
                ))
            })
        })
    }

    fn environment_index(&self, stack: &Stack<'_>) -> Option<usize> {
        let upvalues = &stack.prototype(self.raw(stack))?.upvalues;
        upvalues.iter().position(|upvalue| upvalue.name.as_deref() == Some(b"_ENV"))
    }

    /// Where the function was defined, and its shape.
    pub fn info(&self) -> FunctionInfo {
        self.0.link().insist(|stack| {
            let (function, text) =
                (self.raw(stack), |bytes: &[u8]| String::from_utf8_lossy(bytes).into_owned());
            let prototype: Option<&Prototype> =
                stack.prototype(function).map(|prototype| &**prototype);
            Ok(FunctionInfo {
                name: None,
                name_what: None,
                what: prototype.map_or("C", |it| if it.first_line == 0 { "main" } else { "Lua" }),
                source: Some(text(prototype.map_or(b"=[C]", Prototype::source_name))),
                short_src: Some(
                    prototype.map_or_else(|| "[C]".into(), |it| text(&it.short_source())),
                ),
                line_defined: prototype.map(|it| it.first_line as usize),
                last_line_defined: prototype.map(|it| it.last_line as usize),
                num_upvalues: stack.upvalue_count(function) as u8,
                num_params: prototype.map_or(0, |it| it.parameter_count),
                is_vararg: prototype.is_none_or(|it| it.is_vararg),
            })
        })
    }

    /// The function as a binary chunk, without names and lines if `strip`. One in Rust gives nothing.
    pub fn dump(&self, strip: bool) -> Vec<u8> {
        self.0.link().insist(|stack| match stack.prototype(self.raw(stack)) {
            Some(prototype) => {
                lua_bytecode::dump(prototype, strip).map_err(|_| Error::out_of_memory())
            }
            None => Ok(Vec::new()),
        })
    }

    /// An address that identifies the function.
    pub fn to_pointer(&self) -> *const c_void {
        self.0.to_pointer()
    }

    /// A copy of a Lua function with upvalues of its own, which start with the same values. One in
    /// Rust gives itself.
    pub fn deep_clone(&self) -> Result<Function> {
        self.0.link().enter(|stack| {
            let copy = stack.create(|stack| {
                let function = self.raw(stack);
                let Some(prototype) = stack.prototype(function) else { return Ok(function.into()) };
                let copy = stack.load(prototype, lua_vm::TValue::NIL)?;
                for index in 0..stack.upvalue_count(function) {
                    stack.set_function_upvalue(
                        copy,
                        index,
                        stack.function_upvalue(function, index).into(),
                    );
                }
                Ok(copy.into())
            });
            copy.map(Function)
        })
    }

    fn raw<'x>(&self, stack: &'x Stack<'_>) -> lua_vm::Function<'x, 'static> {
        known(self.0.get(stack).as_function())
    }
}
