//! The places that a table access takes its operands from, as types, so that no handler tests for
//! them at run time.

use super::Registers;
use lua_object::raw::{RawValue, Slot};

/// Where an operand is, given the op's field for it.
pub(crate) trait Place {
    fn slot(r: Registers, field: u16) -> Slot;
}

pub(crate) struct Register;

impl Place for Register {
    #[inline(always)]
    fn slot(r: Registers, field: u16) -> Slot {
        r.register(field)
    }
}

pub(crate) struct Upvalue;

impl Place for Upvalue {
    #[inline(always)]
    fn slot(r: Registers, field: u16) -> Slot {
        r.frame.closure().upvalue(field.into()).place
    }
}

/// The constant that the op's [`FieldSite`](crate::code::FieldSite) points to.
pub(crate) struct Constant;

impl Place for Constant {
    #[inline(always)]
    fn slot(r: Registers, _: u16) -> Slot {
        r.ip.stored_constant()
    }
}

/// The key of an access that names no field.
pub(crate) trait Key {
    fn get(r: Registers) -> RawValue;
}

/// Register `c`.
pub(crate) struct KeyRegister;

impl Key for KeyRegister {
    #[inline(always)]
    fn get(r: Registers) -> RawValue {
        r.c().get()
    }
}

/// The integer in `k`.
pub(crate) struct KeyInteger;

impl Key for KeyInteger {
    #[inline(always)]
    fn get(r: Registers) -> RawValue {
        RawValue::integer(r.ip.k())
    }
}

/// The short string in `k`.
pub(crate) struct KeyName;

impl Key for KeyName {
    #[inline(always)]
    fn get(r: Registers) -> RawValue {
        RawValue::short_string(r.ip.k())
    }
}
