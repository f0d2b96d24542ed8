//! The kinds of op, and the step that runs each.

use crate::handlers::{Chained, Handler, Stepped, handler};

macro_rules! kinds {
    ($($kind:ident = $step:ty;)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        #[repr(u8)]
        pub(crate) enum Kind {
            $($kind,)*
        }

        /// The step of each kind, under the kind's name.
        pub(super) mod steps {
            use crate::handlers::{
                arithmetic as math, call, compare, construct, get, iterate, load, loops, operand, returns, set,
            };
            use math::{Constant as C, First, Floats, Integers, Second};
            use operand::{Constant as K, Register as R, Upvalue as U};

            $(pub type $kind = $step;)*
        }

        impl Kind {
            /// The handler that runs an op of this kind and dispatches the next.
            pub fn handler(self) -> Handler {
                match self {
                    $(Kind::$kind => handler::<steps::$kind, Chained>,)*
                }
            }

            /// The handler that runs an op of this kind and returns to the driver.
            pub fn stepper(self) -> Handler {
                match self {
                    $(Kind::$kind => handler::<steps::$kind, Stepped>,)*
                }
            }
        }
    };
}

kinds! {
    Nothing = load::Nothing;
    Move = load::Move;
    Load = load::Load;
    LoadAndSkip = load::LoadAndSkip;
    LoadNils = load::LoadNils;
    GetUpvalue = load::GetUpvalue;
    SetUpvalue = load::SetUpvalue;

    GetField = get::Own<R, get::Field>;
    GetFieldInherited = get::Inherited<R, get::Field>;
    GetFieldVaried = get::Varied<R, get::Field>;
    GetGlobal = get::Own<U, get::Field>;
    GetGlobalInherited = get::Inherited<U, get::Field>;
    GetGlobalVaried = get::Varied<U, get::Field>;
    Method = get::Own<R, get::Method>;
    MethodInherited = get::Inherited<R, get::Method>;
    MethodVaried = get::Varied<R, get::Method>;
    MethodOfString = get::StringMethod;
    GetIndex = get::Index<R, operand::KeyRegister>;
    GetIndexConstant = get::Index<R, operand::KeyInteger>;
    GetUpIndex = get::Index<U, operand::KeyRegister>;
    GetUpIndexConstant = get::Index<U, operand::KeyInteger>;
    GetKeyed = get::Hashed<R, operand::KeyRegister>;
    GetUpKeyed = get::Hashed<U, operand::KeyRegister>;
    GetAny = get::Any;

    SetField = set::Own<R, R>;
    SetFieldK = set::Own<R, K>;
    FillField = set::Fill<R>;
    FillFieldK = set::Fill<K>;
    AddField = set::Add<R>;
    AddFieldK = set::Add<K>;
    SetIntercepted = set::Intercepted<R>;
    SetInterceptedK = set::Intercepted<K>;
    SetFieldVaried = set::Varied<R, R>;
    SetFieldVariedK = set::Varied<R, K>;
    SetGlobal = set::Own<U, R>;
    SetGlobalK = set::Own<U, K>;
    SetGlobalVaried = set::Varied<U, R>;
    SetGlobalVariedK = set::Varied<U, K>;
    SetIndex = set::Index<R, operand::KeyRegister, R>;
    SetIndexK = set::Index<R, operand::KeyRegister, K>;
    SetIndexConstant = set::Index<R, operand::KeyInteger, R>;
    SetIndexConstantK = set::Index<R, operand::KeyInteger, K>;
    SetUpIndex = set::Index<U, operand::KeyRegister, R>;
    SetUpIndexK = set::Index<U, operand::KeyRegister, K>;
    SetUpIndexConstant = set::Index<U, operand::KeyInteger, R>;
    SetUpIndexConstantK = set::Index<U, operand::KeyInteger, K>;
    SetKeyed = set::Hashed<R, operand::KeyRegister, R>;
    SetKeyedK = set::Hashed<R, operand::KeyRegister, K>;
    SetUpKeyed = set::Hashed<U, operand::KeyRegister, R>;
    SetUpKeyedK = set::Hashed<U, operand::KeyRegister, K>;
    SetLink = set::NewName<R, R>;
    SetUpLink = set::NewName<U, R>;
    SetAny = set::Any;

    NewTable = construct::NewTable;
    NewTableLearning = construct::NewTableSlowly;
    NewTableLarge = construct::NewTableSlowly;
    SetList = construct::SetList<false>;
    SetListOpen = construct::SetList<true>;
    Closure = construct::NewClosure<false>;
    ClosureShared = construct::NewClosure<true>;
    Concat = construct::Concat;

    Add = Integers<math::Add, First, Second>;
    AddFloats = Floats<math::Add, First, Second>;
    AddK = Integers<math::Add, First, C>;
    AddKFloats = Floats<math::Add, First, C>;
    Sub = Integers<math::Sub, First, Second>;
    SubFloats = Floats<math::Sub, First, Second>;
    KSub = Integers<math::Sub, C, First>;
    KSubFloats = Floats<math::Sub, C, First>;
    Mul = Integers<math::Mul, First, Second>;
    MulFloats = Floats<math::Mul, First, Second>;
    MulK = Integers<math::Mul, First, C>;
    MulKFloats = Floats<math::Mul, First, C>;
    Div = Integers<math::Div, First, Second>;
    DivFloats = Floats<math::Div, First, Second>;
    DivK = Integers<math::Div, First, C>;
    DivKFloats = Floats<math::Div, First, C>;
    KDiv = Integers<math::Div, C, First>;
    KDivFloats = Floats<math::Div, C, First>;
    Negate = Integers<math::Negate, First, First>;
    NegateFloats = Floats<math::Negate, First, First>;
    Mod = Integers<math::Mod, First, Second>;
    ModPositive = math::ByPositive<math::Mod>;
    ModKFloats = Floats<math::Mod, First, C>;
    KMod = Integers<math::Mod, C, First>;
    FloorDiv = Integers<math::FloorDiv, First, Second>;
    FloorDivPositive = math::ByPositive<math::FloorDiv>;
    FloorDivKFloats = Floats<math::FloorDiv, First, C>;
    KFloorDiv = Integers<math::FloorDiv, C, First>;
    Pow = Floats<math::Pow, First, Second>;
    PowK = Floats<math::PowBy, First, C>;
    KPow = Floats<math::Pow, C, First>;
    Square = Floats<math::Square, First, C>;
    And = Integers<math::And, First, Second>;
    AndK = Integers<math::And, First, C>;
    Or = Integers<math::Or, First, Second>;
    OrK = Integers<math::Or, First, C>;
    Xor = Integers<math::Xor, First, Second>;
    XorK = Integers<math::Xor, First, C>;
    ShiftLeft = Integers<math::ShiftLeft, First, Second>;
    ShiftLeftK = Integers<math::ShiftLeftBy, First, C>;
    ShiftRight = Integers<math::ShiftRight, First, Second>;
    ShiftRightK = Integers<math::ShiftRightBy, First, C>;
    KShiftLeft = Integers<math::ShiftLeft, C, First>;
    Complement = Integers<math::Complement, First, First>;
    ArithAny = math::Any;
    Not = load::Not;
    Length = get::Length;

    IfEqual = compare::Equal<true>;
    UnlessEqual = compare::Equal<false>;
    IfNumber = compare::EqualNumber<true>;
    UnlessNumber = compare::EqualNumber<false>;
    IfString = compare::EqualString<true>;
    UnlessString = compare::EqualString<false>;
    IfTag = compare::EqualTag<true>;
    UnlessTag = compare::EqualTag<false>;
    IfLess = compare::Order<compare::Less, true>;
    UnlessLess = compare::Order<compare::Less, false>;
    IfAtMost = compare::Order<compare::AtMost, true>;
    UnlessAtMost = compare::Order<compare::AtMost, false>;
    IfLessK = compare::Bound<compare::Less, true>;
    UnlessLessK = compare::Bound<compare::Less, false>;
    IfAtMostK = compare::Bound<compare::AtMost, true>;
    UnlessAtMostK = compare::Bound<compare::AtMost, false>;
    IfGreaterK = compare::Bound<compare::Greater, true>;
    UnlessGreaterK = compare::Bound<compare::Greater, false>;
    IfAtLeastK = compare::Bound<compare::AtLeast, true>;
    UnlessAtLeastK = compare::Bound<compare::AtLeast, false>;
    If = compare::Test<true>;
    Unless = compare::Test<false>;
    IfSet = compare::TestSet<true>;
    UnlessSet = compare::TestSet<false>;
    CompareAny = compare::Any;

    Jump = loops::Jump;
    JumpBack = loops::JumpBack;
    JumpAndClose = loops::JumpAndClose;
    Close = loops::Close;
    MarkToClose = loops::MarkToClose;
    ForPrepare = loops::ForPrepare;
    ForUp = loops::ForUnit<1>;
    ForDown = loops::ForUnit<-1>;
    ForLoop = loops::ForLoop;
    IteratePrepare = iterate::IteratePrepare;
    Iterate = iterate::Iterate;
    IterateCall = iterate::IterateCall;
    IterateLoop = iterate::IterateLoop;

    Call = call::Call<false>;
    CallOpen = call::Call<true>;
    TailCall = call::TailCall<false>;
    TailCallOpen = call::TailCall<true>;
    Vararg = call::Vararg;
    VarargOpen = call::VarargOpen;
    ReturnNone = returns::ReturnNone;
    ReturnOne = returns::ReturnOne;
    ReturnMany = returns::ReturnMany;
    ReturnOpen = returns::ReturnOpen;
    ReturnClosing = returns::ReturnClosing;
}
