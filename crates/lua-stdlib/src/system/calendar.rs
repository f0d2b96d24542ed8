//! Converts between seconds since 1970 and calendar fields, as `localtime` and `mktime` do.
//!
//! C's years are as wide as an `int`, while jiff's stop at 9999. The Gregorian calendar repeats
//! every 400 years, weekdays included, and a zone's rules stop changing in both directions. So a far
//! date is moved by whole cycles to a near one on the same side of history, and moved back after.

use std::sync::LazyLock;

use jiff::civil::{Date, DateTime};
use jiff::tz::{AmbiguousOffset, Offset, TimeZone};
use jiff::{SignedDuration, Timestamp};

const DAY: i64 = 24 * 60 * 60;
const CYCLE_YEARS: i64 = 400;
const CYCLE_SECONDS: i64 = 146_097 * DAY;
/// How many cycles either side of 1970 are used as they are.
const NEAR_CYCLES: i64 = 3;
/// How far to look for a time at which daylight saving was as a script claims.
const SAVING_SEARCH: SignedDuration = SignedDuration::from_hours(7 * 365 * 24);

/// The zone that `TZ` or the system names. Loading it waits for the first local date.
pub(crate) fn local_zone() -> &'static TimeZone {
    static ZONE: LazyLock<TimeZone> =
        LazyLock::new(|| TimeZone::try_system().unwrap_or(TimeZone::UTC));
    &ZONE
}

pub(crate) fn now() -> i64 {
    Timestamp::now().as_second()
}

/// An instant as some zone shows it.
#[doc(alias = "tm")]
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) struct LocalTime {
    /// Right in all but the year, which is off by `cycles`.
    pub(crate) near: DateTime,
    cycles: i64,
    pub(crate) offset: Offset,
    pub(crate) is_saving: bool,
    pub(crate) zone_name: String,
}

impl LocalTime {
    /// `None` if the year does not fit in C's field. Without a zone, the time is universal.
    pub(crate) fn at(seconds: i64, zone: Option<&TimeZone>) -> Option<LocalTime> {
        let (instant, cycles) = bring_near(seconds)?;
        let (offset, is_saving, zone_name) = match zone.map(|zone| zone.to_offset_info(instant)) {
            Some(info) => (info.offset(), info.dst().is_dst(), info.abbreviation().to_owned()),
            None => (Offset::UTC, false, "GMT".to_owned()),
        };
        let time =
            LocalTime { near: offset.to_datetime(instant), cycles, offset, is_saving, zone_name };
        i32::try_from(time.year() - 1900).is_ok().then_some(time)
    }

    pub(crate) fn year(&self) -> i64 {
        i64::from(self.near.year()) + self.cycles * CYCLE_YEARS
    }

    /// The year that this time's ISO 8601 week belongs to.
    pub(crate) fn week_year(&self) -> i64 {
        i64::from(self.near.iso_week_date().year()) + self.cycles * CYCLE_YEARS
    }
}

/// A date as a script gives it. Each field may be outside its usual range, but fits in 33 bits.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Fields {
    pub(crate) year: i64,
    pub(crate) month: i64,
    pub(crate) day: i64,
    pub(crate) hour: i64,
    pub(crate) minute: i64,
    pub(crate) second: i64,
    pub(crate) is_saving: Option<bool>,
}

impl Fields {
    /// The instant at which the clocks of `zone` show these fields.
    #[doc(alias = "mktime")]
    pub(crate) fn to_seconds(self, zone: &TimeZone) -> Option<i64> {
        let year = self.year + (self.month - 1).div_euclid(12);
        let month = (self.month - 1).rem_euclid(12) + 1;
        let first = Date::new(year.rem_euclid(CYCLE_YEARS) as i16, month as i8, 1).ok()?;
        let first = Offset::UTC.to_timestamp(first.into()).ok()?.as_second()
            + year.div_euclid(CYCLE_YEARS) * CYCLE_SECONDS;
        // Seconds beyond the minute are elapsed time: they count through a change of the clocks.
        let second = self.second.clamp(0, 59);
        let clock = first + (self.day - 1) * DAY + self.hour * 3600 + self.minute * 60 + second;
        let offset = offset_of_clock(bring_near(clock)?.0, self.is_saving, zone);
        Some(clock - i64::from(offset) + (self.second - second))
    }
}

/// The offset, in seconds, at which to read a time on the clock, given as if it were universal.
fn offset_of_clock(clock: Timestamp, is_saving: Option<bool>, zone: &TimeZone) -> i32 {
    let offset = match zone.to_ambiguous_timestamp(Offset::UTC.to_datetime(clock)).offset() {
        AmbiguousOffset::Unambiguous { offset } => offset,
        AmbiguousOffset::Gap { before, .. } | AmbiguousOffset::Fold { before, .. } => before,
    };
    let Some(is_saving) = is_saving else { return offset.seconds() };
    let instant = clock - SignedDuration::from_secs(offset.seconds().into());
    // The claim is believed even out of season, with the offset of the nearest time when it held.
    let moment = SignedDuration::from_secs(1);
    let is_near = |time: &Timestamp| time.duration_since(instant).abs() <= SAVING_SEARCH;
    let earlier = zone.preceding(instant + moment).map(|change| change.timestamp() - moment);
    let later = zone.following(instant).map(|change| change.timestamp());
    let nearest = std::iter::once(instant)
        .chain(earlier.take_while(is_near))
        .chain(later.take_while(is_near))
        .filter(|&time| zone.to_offset_info(time).dst().is_dst() == is_saving)
        .min_by_key(|time| time.duration_since(instant).abs());
    match nearest {
        Some(time) => zone.to_offset(time).seconds(),
        None => offset.seconds() + if is_saving { 3600 } else { -3600 },
    }
}

/// An instant that jiff can handle, and the number of cycles from it to `seconds`.
fn bring_near(seconds: i64) -> Option<(Timestamp, i64)> {
    let cycles = seconds / CYCLE_SECONDS;
    let cycles = cycles - cycles.clamp(-NEAR_CYCLES, NEAR_CYCLES);
    Some((Timestamp::from_second(seconds - cycles * CYCLE_SECONDS).ok()?, cycles))
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;

    fn eastern() -> TimeZone {
        TimeZone::posix("EST5EDT,M3.2.0,M11.1.0").unwrap()
    }

    #[test]
    fn a_claim_of_daylight_saving_picks_the_offset() {
        let seconds = |(month, day, hour), is_saving| {
            let fields = Fields { year: 2023, month, day, hour, minute: 30, second: 0, is_saving };
            fields.to_seconds(&eastern()).unwrap()
        };
        let all = |clock| [None, Some(true), Some(false)].map(|claim| seconds(clock, claim));
        assert_eq!(all((3, 12, 2)), [1678606200, 1678602600, 1678606200], "skipped hour");
        assert_eq!(all((11, 5, 1)), [1699162200, 1699162200, 1699165800], "repeated hour");
        assert_eq!(all((7, 1, 12)), [1688229000, 1688229000, 1688232600], "summer");
        assert_eq!(all((1, 1, 12)), [1672594200, 1672590600, 1672594200], "winter");
    }

    #[test]
    fn years_beyond_an_int_are_refused() {
        for seconds in [i64::MIN, -(1 << 60), 1 << 60, i64::MAX] {
            assert_eq!(LocalTime::at(seconds, Some(&eastern())), None);
        }
    }

    proptest! {
        #[test]
        fn fields_lead_back_to_their_instant(seconds in prop_oneof![-1i64 << 55..1 << 55, 0i64..1 << 32]) {
            let zone = eastern();
            let time = LocalTime::at(seconds, Some(&zone)).unwrap();
            let fields = Fields {
                year: time.year(),
                month: time.near.month().into(),
                day: time.near.day().into(),
                hour: time.near.hour().into(),
                minute: time.near.minute().into(),
                second: time.near.second().into(),
                is_saving: Some(time.is_saving),
            };
            prop_assert_eq!(fields.to_seconds(&zone), Some(seconds));
        }
    }
}
