//! Which ops share a handler.
//!
//! A dispatch costs about as much as a simple instruction, so the common kinds are compiled in
//! combinations: the handler of a *head* runs a *tail* inline. A tail is one op, or a short run of
//! the kind that sets up a call. All are generated from the same steps. The ops of a tail stay as
//! they are, so a jump can land on one, and a slow case falls back on its own op.
//!
//! The lists come from counting the ops that real programs run. Each head costs one handler for
//! each tail, in code size and in compile time.

use super::kind::steps;
use super::{Ip, Kind};
use crate::handlers::{Chained, Handler, Step, Then, handler};

/// The most ops before one whose handlers can depend on its kind, without jumping.
pub(super) const REACH: usize = 4;

/// The op at which a head's tail starts.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Successor {
    Following,
    /// The op after the one that is skipped, such as the jump that follows a test.
    AfterJump,
    Target,
}

macro_rules! chain {
    () => { Chained };
    ($first:ident $($rest:ident)*) => { Then<steps::$first, chain!($($rest)*)> };
}

macro_rules! fusions {
    (
        heads { $($successor:ident: $($head:ident)*;)* }
        tails { $([$($tail:ident)*])* }
    ) => {
        impl Kind {
            /// Where the tail starts, if this kind is a head.
            pub(super) fn successor(self) -> Option<Successor> {
                match self {
                    _ if !cfg!(sibling_calls) => None,
                    $($(Kind::$head)|* => Some(Successor::$successor),)*
                    _ => None,
                }
            }

            fn fused_with(self, tail: &[Kind]) -> Option<Handler> {
                fn with_tail<Head: Step>(tail: &[Kind]) -> Option<Handler> {
                    match tail {
                        $([$(Kind::$tail,)* ..] => Some(handler::<Head, chain!($($tail)*)>),)*
                        _ => None,
                    }
                }

                // Builds that cannot chain handlers do not even compile the fused ones.
                if !const { cfg!(sibling_calls) } {
                    return None;
                }
                match self {
                    $($(Kind::$head => with_tail::<steps::$head>(tail),)*)*
                    _ => None,
                }
            }
        }
    };
}

fusions! {
    heads {
        Following:
            Move Load GetUpvalue GetField GetFieldVaried GetGlobal GetIndex GetIndexConstant GetUpIndex GetKeyed
            MethodInherited MethodOfString MethodVaried SetField FillField AddField SetIndex SetIndexK
            Add AddK Sub Mul MulK AddFloats SubFloats MulFloats MulKFloats ModPositive Length;
        AfterJump:
            LoadAndSkip If Unless IfLess UnlessLess UnlessAtMost UnlessEqual UnlessNumber UnlessString
            UnlessLessK;
        Target: ForUp JumpBack Iterate;
    }
    tails {
        [Move Move Call] [Move Call] [Load Call] [Move Move] [GetGlobal GetField] [GetUpvalue Move]
        [Load ReturnOne]
        [Move] [Load] [GetUpvalue] [GetField] [GetGlobal] [GetIndex] [GetUpIndex]
        [MethodInherited] [SetField] [FillField] [AddField] [SetIndex]
        [Add] [AddK] [Sub] [Mul] [AddFloats] [SubFloats] [MulFloats] [ModPositive] [Length]
        [If] [Unless] [IfLess] [UnlessLess] [UnlessAtMost] [UnlessEqual] [UnlessNumber] [UnlessString]
        [ForUp] [JumpBack] [Iterate] [Call] [ReturnOne] [ReturnNone]
    }
}

impl Ip {
    /// Gives the op the handler for its kind and for those that follow.
    pub(super) fn choose_handler(mut self) {
        let fused = self.kind.successor().and_then(|successor| {
            let mut next = match successor {
                Successor::Following => self.following(),
                Successor::AfterJump => self.following().following(),
                Successor::Target => self.target(),
            };
            // Only an op that goes on to the following one is sure to have one.
            let tail = [(); 3].map(|()| {
                let kind = next.kind;
                if kind.successor() == Some(Successor::Following) {
                    next = next.following();
                }
                kind
            });
            self.kind.fused_with(&tail)
        });
        self.handler = fused.unwrap_or_else(|| self.kind.handler());
    }
}
