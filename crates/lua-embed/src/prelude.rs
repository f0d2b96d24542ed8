//! Everything in common use, under names that start with `Lua` so that they clash with nothing.

#[doc(no_inline)]
pub use crate::{
    AnyUserData as LuaAnyUserData, AsChunk as AsLuaChunk, BorrowedBytes as LuaBorrowedBytes,
    BorrowedStr as LuaBorrowedStr, Chunk as LuaChunk, ChunkMode as LuaChunkMode,
    Either as LuaEither, Error as LuaError, ErrorContext as LuaErrorContext,
    ExternalError as LuaExternalError, ExternalResult as LuaExternalResult, FromLua, FromLuaMulti,
    Function as LuaFunction, Held as LuaHeld, HookTriggers as LuaHookTriggers,
    Integer as LuaInteger, InterruptHandle as LuaInterruptHandle, IntoLua, IntoLuaMulti,
    Level as LuaLevel, LightUserData as LuaLightUserData, Limits as LuaLimits, Lua, LuaBuilder,
    LuaOptions, LuaString, MetaMethod as LuaMetaMethod, MultiValue as LuaMultiValue, Nil as LuaNil,
    Number as LuaNumber, ObjectLike as LuaObjectLike, Progress as LuaProgress,
    RegistryKey as LuaRegistryKey, Result as LuaResult, StdLib as LuaStdLib, Table as LuaTable,
    TablePairs as LuaTablePairs, TableSequence as LuaTableSequence, Thread as LuaThread,
    ThreadStatus as LuaThreadStatus, UserData as LuaUserData, UserDataFields as LuaUserDataFields,
    UserDataMetatable as LuaUserDataMetatable, UserDataMethods as LuaUserDataMethods,
    UserDataOwned as LuaUserDataOwned, UserDataRef as LuaUserDataRef,
    UserDataRefMut as LuaUserDataRefMut, UserDataRegistry as LuaUserDataRegistry,
    Value as LuaValue, Variadic as LuaVariadic, VmState as LuaVmState, WeakLua,
    function::{FunctionInfo as LuaFunctionInfo, LuaNativeFn, LuaNativeFnMut},
    state::{GcGenParams as LuaGcGenParams, GcIncParams as LuaGcIncParams, GcMode as LuaGcMode},
};
#[cfg(feature = "serde")]
#[doc(no_inline)]
pub use crate::{
    DeserializeOptions as LuaDeserializeOptions, LuaSerdeExt,
    SerializableValue as LuaSerializableValue, SerializeOptions as LuaSerializeOptions,
};
#[cfg(feature = "async")]
#[doc(no_inline)]
pub use crate::{function::LuaNativeAsyncFn, thread::AsyncThread as LuaAsyncThread};
