//! `collectgarbage`.
//!
//! Scripts read back the parameters that they set, with the reference's rounding and defaults. Those
//! values are kept here, and the collector is given their meaning in its own terms.

use std::cell::Cell;

use lua_vm::{CollectorMode, Context, Level, Result, Return, TValue};

use crate::support::opt_int;

#[derive(Clone, Copy, PartialEq)]
enum Request {
    Collect,
    Count,
    Step,
    Stop,
    Restart,
    IsRunning,
    SetPause,
    SetStepMultiplier,
    Incremental,
    Generational,
}

/// The last two are 5.4's.
const REQUESTS: [(&str, Request); 10] = [
    ("collect", Request::Collect),
    ("count", Request::Count),
    ("step", Request::Step),
    ("stop", Request::Stop),
    ("restart", Request::Restart),
    ("isrunning", Request::IsRunning),
    ("setpause", Request::SetPause),
    ("setstepmul", Request::SetStepMultiplier),
    ("incremental", Request::Incremental),
    ("generational", Request::Generational),
];

pub(super) fn collect_garbage(cx: &mut Context<'_>) -> Result<Return> {
    let is_54 = cx.level() >= Level::Lua54;
    let request = cx.check_option(1, Some("collect"), &REQUESTS[..if is_54 { 10 } else { 8 }])?;
    let argument_count = match request {
        Request::Incremental => 3,
        Request::Generational => 2,
        Request::Step | Request::SetPause | Request::SetStepMultiplier => 1,
        _ => usize::from(!is_54),
    };
    let mut arguments = [0; 3];
    for (index, argument) in arguments.iter_mut().enumerate().take(argument_count) {
        *argument = opt_int(cx, index + 2, 0)?;
    }
    if is_54 && cx.is_finalizing() {
        return cx.ret(TValue::NIL);
    }
    let [first, second, _] = arguments;
    match request {
        Request::Collect => {
            cx.collect()?;
            cx.ret(0)
        }
        Request::Count => cx.ret(cx.used_memory() as f64 / 1024.0),
        Request::Step => {
            let has_ended = cx.collect_step((first.max(0) as usize).saturating_mul(1024))?;
            cx.ret(has_ended)
        }
        Request::Stop | Request::Restart => {
            cx.set_collector_running(request == Request::Restart);
            cx.ret(0)
        }
        Request::IsRunning => cx.ret(cx.is_collector_running()),
        Request::SetPause => cx.ret(set_pause(cx, first)),
        Request::SetStepMultiplier => cx.ret(set_step_multiplier(cx, first)),
        Request::Generational => switch_mode(cx, CollectorMode::Generational),
        Request::Incremental => {
            // Here zero means "as it was".
            if first != 0 {
                set_pause(cx, first);
            }
            if second != 0 {
                set_step_multiplier(cx, second);
            }
            switch_mode(cx, CollectorMode::Incremental)
        }
    }
}

fn switch_mode(cx: &Context<'_>, mode: CollectorMode) -> Result<Return> {
    let was_generational = cx.collector_mode() == CollectorMode::Generational;
    cx.set_collector_mode(mode);
    cx.ret(cx.new_string(if was_generational { "generational" } else { "incremental" })?)
}

struct Parameters {
    pause: Cell<i32>,
    step_multiplier: Cell<i32>,
}

fn parameters<'a>(cx: &'a Context<'_>) -> &'a Parameters {
    let step_multiplier = Cell::new(default_step_multiplier(cx.level()));
    cx.data_or_insert_with(|| Parameters { pause: Cell::new(200), step_multiplier })
}

fn default_step_multiplier(level: Level) -> i32 {
    if level >= Level::Lua54 { 100 } else { 200 }
}

/// 5.4 keeps a quarter of each percentage, in a byte.
fn as_54_keeps_it(percent: i32) -> i32 {
    i32::from((percent / 4) as u8) * 4
}

fn set_pause(cx: &Context<'_>, percent: i32) -> i32 {
    let percent = if cx.level() >= Level::Lua54 { as_54_keeps_it(percent) } else { percent };
    cx.set_collector_pause(percent.max(0) as u32);
    parameters(cx).pause.replace(percent)
}

fn set_step_multiplier(cx: &Context<'_>, percent: i32) -> i32 {
    let percent =
        if cx.level() >= Level::Lua54 { as_54_keeps_it(percent) } else { percent.max(40) };
    cx.set_collector_speed((percent / (default_step_multiplier(cx.level()) / 100)).max(1) as u32);
    parameters(cx).step_multiplier.replace(percent)
}
