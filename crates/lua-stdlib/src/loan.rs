//! Memory outside the heap that counts against the state's limit.
//!
//! Library calls can nest through callbacks, so each loan is recorded in the state, and together they
//! stay within the limit.

use std::cell::Cell;
use std::rc::Rc;

use lua_vm::{Context, Error, Result};

/// The sum of a state's loans.
#[derive(Default)]
struct Ledger(Rc<Cell<usize>>);

/// Permission to use some memory outside the heap, until it is dropped.
#[derive(Default)]
pub(crate) struct Loan(Option<(Rc<Cell<usize>>, usize)>);

impl Loan {
    /// Makes the loan `bytes` in all, if the limit allows that.
    pub(crate) fn raise_to(&mut self, cx: &Context<'_>, bytes: usize) -> Result<()> {
        let (total, own) =
            self.0.get_or_insert_with(|| (cx.data_or_insert_with(Ledger::default).0.clone(), 0));
        let raised = (total.get() - *own).checked_add(bytes);
        total.set(raised.filter(|&raised| raised <= cx.headroom()).ok_or(Error::Memory)?);
        *own = bytes;
        Ok(())
    }
}

impl Drop for Loan {
    #[inline]
    fn drop(&mut self) {
        if let Some((total, own)) = &self.0 {
            total.set(total.get() - own);
        }
    }
}
