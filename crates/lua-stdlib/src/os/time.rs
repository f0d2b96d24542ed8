//! `os.clock`, `os.date`, `os.time` and `os.difftime`.
//!
//! A date table is read and written through its metamethods, and each level visits the fields in its
//! own order, which shows in the error for a table that lacks several.

use lua_vm::{Context, Error, Level, Native, OutOfMemory, Result, Return, TValue};

use crate::support::{BYTES_PER_UNIT, join};
use crate::system::calendar::{self, Fields, LocalTime};
use crate::system::strftime::{self, FormatError};
use crate::system::{c_string, platform};

pub(super) static FUNCTIONS: [(&str, Native); 4] = [
    ("clock", Native::new(|cx| cx.ret(platform::processor_time().as_micros() as f64 / 1e6))),
    ("date", Native::pure(date)),
    (
        "difftime",
        Native::new(|cx| {
            cx.ret((i128::from(cx.check_integer(1)?) - i128::from(cx.check_integer(2)?)) as f64)
        }),
    ),
    ("time", Native::new(time)),
];

/// The units of work in formatting one specifier.
const SPECIFIER_WORK: usize = 16;

fn date(cx: &mut Context<'_>) -> Result<Return> {
    let format = cx.opt_bytes(1)?.unwrap_or(b"%c");
    let seconds = cx.opt_integer(2)?.unwrap_or_else(calendar::now);
    let (format, zone) = match format.strip_prefix(b"!") {
        Some(format) => (format, None),
        None => (format, Some(calendar::local_zone())),
    };
    let time = LocalTime::at(seconds, zone).ok_or_else(|| {
        unrepresentable(cx, if cx.level() >= Level::Lua54 { "date" } else { "time" })
    })?;
    if c_string(format) == b"*t" {
        let table = cx.new_record(0, 9)?;
        table_fields(&time).into_iter().try_for_each(|(name, value)| {
            Ok::<_, Error>(table.set_field(cx, cx.new_string(name)?, value)?)
        })?;
        return cx.ret(table);
    }
    let specifiers = memchr::memchr_iter(b'%', format).count();
    cx.charge(format.len() / BYTES_PER_UNIT + specifiers * SPECIFIER_WORK)?;
    let mut text = Vec::new();
    match strftime::format(&mut text, format, &time, cx.headroom()) {
        Ok(()) => cx.ret(cx.new_string(text)?),
        Err(FormatError::OutOfMemory) => Err(OutOfMemory.into()),
        Err(FormatError::InvalidSpecifier(rest)) => Err(cx.arg_error(
            1,
            join(cx, &[b"invalid conversion specifier '%", c_string(rest), b"'"])?.as_bytes(),
        )),
    }
}

fn time(cx: &mut Context<'_>) -> Result<Return> {
    if cx.arg(1).is_nil() {
        return cx.ret(calendar::now());
    }
    cx.check_table(1)?;
    let mut values = [0; DATE_FIELDS.len()];
    for step in 0..values.len() {
        let index = if cx.level() >= Level::Lua54 { step } else { values.len() - 1 - step };
        values[index] = DATE_FIELDS[index].read(cx)?;
    }
    let [year, month, day, hour, minute, second] = values;
    cx.get_field(1, "isdst")?;
    let is_saving = Some(cx.pop()).filter(|value| !value.is_nil()).map(TValue::is_truthy);

    let zone = calendar::local_zone();
    let seconds = Fields { year, month, day, hour, minute, second, is_saving }.to_seconds(zone);
    let (seconds, time) = seconds
        .and_then(|seconds| Some((seconds, LocalTime::at(seconds, Some(zone))?)))
        .ok_or_else(|| unrepresentable(cx, "time"))?;
    for index in 0..table_fields(&time).len() {
        let (name, value) = table_fields(&time)[index];
        cx.push(value)?;
        cx.set_field(1, name)?;
    }
    // C reports failure as -1, so the reference cannot return the second before 1970.
    if seconds == -1 { Err(unrepresentable(cx, "time")) } else { cx.ret(seconds) }
}

fn unrepresentable(cx: &Context<'_>, what: &str) -> Error {
    cx.error(format!("{what} result cannot be represented in this installation"))
}

fn table_fields<'a, 's>(time: &LocalTime) -> [(&'static str, TValue<'a, 's>); 9] {
    let near = time.near;
    let integer = |value: i8| i32::from(value).into();
    [
        ("year", time.year().into()),
        ("month", integer(near.month())),
        ("day", integer(near.day())),
        ("hour", integer(near.hour())),
        ("min", integer(near.minute())),
        ("sec", integer(near.second())),
        ("yday", i32::from(near.day_of_year()).into()),
        ("wday", integer(near.weekday().to_sunday_one_offset())),
        ("isdst", time.is_saving.into()),
    ]
}

struct DateField {
    name: &'static str,
    default: Option<i64>,
    /// What C subtracts before the value has to fit in an `int`.
    origin: i64,
}

const DATE_FIELDS: [DateField; 6] = [
    DateField { name: "year", default: None, origin: 1900 },
    DateField { name: "month", default: None, origin: 1 },
    DateField { name: "day", default: None, origin: 0 },
    DateField { name: "hour", default: Some(12), origin: 0 },
    DateField { name: "min", default: Some(0), origin: 0 },
    DateField { name: "sec", default: Some(0), origin: 0 },
];

impl DateField {
    fn read(&self, cx: &mut Context<'_>) -> Result<i64> {
        cx.get_field(1, self.name)?;
        let complain = |fault| cx.error(format!("field '{}' {fault}", self.name));
        let value = cx.pop();
        if value.is_nil() {
            return self.default.ok_or_else(|| complain("missing in date table"));
        }
        let value = value.to_number().and_then(|number| number.to_integer());
        let value = value.ok_or_else(|| complain("is not an integer"))?;
        let fits = if cx.level() >= Level::Lua54 {
            i32::try_from(value.saturating_sub(self.origin)).is_ok()
        } else {
            value.unsigned_abs() <= i32::MAX as u64 / 2
        };
        if fits { Ok(value) } else { Err(complain("is out-of-bound")) }
    }
}
