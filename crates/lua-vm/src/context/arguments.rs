//! Checking the arguments of a native function, with the reference's messages.

use super::Context;
use crate::{Function, Number, Result, TString, TValue, Table, Thread};

impl<'s> Context<'s> {
    /// The argument at a position, which may be nil but must be there.
    #[inline]
    pub fn check_any(&self, position: usize) -> Result<TValue<'_, 's>> {
        self.get(position).ok_or_else(|| self.arg_error(position, "value expected"))
    }

    /// A number, or a string that spells one.
    #[inline(always)]
    pub fn check_number(&self, position: usize) -> Result<Number> {
        match self.raw_arg(position).as_number() {
            Some(number) => Ok(number),
            None => self.convert_to_number(position),
        }
    }

    #[inline(never)]
    fn convert_to_number(&self, position: usize) -> Result<Number> {
        self.vm()
            .to_number(self.raw_arg(position))
            .ok_or_else(|| self.type_error(position, "number"))
    }

    /// An integer, or something that converts to one exactly.
    #[inline(always)]
    pub fn check_integer(&self, position: usize) -> Result<i64> {
        match self.raw_arg(position).as_integer() {
            Some(integer) => Ok(integer),
            None => self.convert_to_integer(position),
        }
    }

    #[inline(never)]
    fn convert_to_integer(&self, position: usize) -> Result<i64> {
        let integer = self.check_number(position)?.to_integer();
        integer.ok_or_else(|| self.arg_error(position, "number has no integer representation"))
    }

    /// Any number, as a float.
    #[inline(always)]
    pub fn check_float(&self, position: usize) -> Result<f64> {
        self.check_number(position).map(Number::to_float)
    }

    /// A string, or a number, which is replaced by its text.
    #[inline(always)]
    pub fn check_string(&self, position: usize) -> Result<TString<'_, 's>> {
        match self.arg(position).as_string() {
            Some(string) => Ok(string),
            None => self.convert_to_string(position),
        }
    }

    #[inline(never)]
    fn convert_to_string(&self, position: usize) -> Result<TString<'_, 's>> {
        let string =
            self.to_text(self.arg(position))?.ok_or_else(|| self.type_error(position, "string"))?;
        self.set(position, string);
        Ok(string)
    }

    /// The bytes of [`check_string`](Self::check_string).
    #[inline(always)]
    pub fn check_bytes(&self, position: usize) -> Result<&[u8]> {
        self.check_string(position).map(TString::as_bytes)
    }

    /// A table.
    #[inline(always)]
    pub fn check_table(&self, position: usize) -> Result<Table<'_, 's>> {
        self.arg(position).as_table().ok_or_else(|| self.type_error(position, "table"))
    }

    /// A function.
    #[inline]
    pub fn check_function(&self, position: usize) -> Result<Function<'_, 's>> {
        self.arg(position).as_function().ok_or_else(|| self.type_error(position, "function"))
    }

    /// A thread.
    #[inline]
    pub fn check_thread(&self, position: usize) -> Result<Thread<'_, 's>> {
        self.arg(position).as_thread().ok_or_else(|| self.type_error(position, "thread"))
    }

    /// Like [`check_integer`](Self::check_integer), or nothing for nil or no value.
    #[inline(always)]
    pub fn opt_integer(&self, position: usize) -> Result<Option<i64>> {
        if self.arg(position).is_nil() { Ok(None) } else { self.check_integer(position).map(Some) }
    }

    /// Like [`check_float`](Self::check_float), or nothing for nil or no value.
    #[inline]
    pub fn opt_float(&self, position: usize) -> Result<Option<f64>> {
        if self.arg(position).is_nil() { Ok(None) } else { self.check_float(position).map(Some) }
    }

    /// Like [`check_bytes`](Self::check_bytes), or nothing for nil or no value.
    #[inline]
    pub fn opt_bytes(&self, position: usize) -> Result<Option<&[u8]>> {
        if self.arg(position).is_nil() { Ok(None) } else { self.check_bytes(position).map(Some) }
    }

    /// What `options` has for the name at a position. With no `default`, the name is required.
    pub fn check_option<T: Copy>(
        &self,
        position: usize,
        default: Option<&str>,
        options: &[(&str, T)],
    ) -> Result<T> {
        let name = match default {
            Some(default) => self.opt_bytes(position)?.unwrap_or(default.as_bytes()),
            None => self.check_bytes(position)?,
        };
        let name = super::errors::until_nul(name);
        match options.iter().find(|(option, _)| option.as_bytes() == name) {
            Some(&(_, value)) => Ok(value),
            None => Err(self.arg_error_from(position, &[b"invalid option '", name, b"'"])),
        }
    }
}
