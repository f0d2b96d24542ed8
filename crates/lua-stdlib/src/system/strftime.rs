//! C99's `strftime` in the "C" locale.
//!
//! jiff has a formatter of its own, but it pads years differently, stops at 9999, and accepts
//! specifiers that Lua must refuse.

use std::io::Write;

use super::calendar::LocalTime;

const DAYS: [&str; 7] =
    ["Sunday", "Monday", "Tuesday", "Wednesday", "Thursday", "Friday", "Saturday"];
const MONTHS: [&str; 12] = [
    "January",
    "February",
    "March",
    "April",
    "May",
    "June",
    "July",
    "August",
    "September",
    "October",
    "November",
    "December",
];

/// More than any one specifier writes.
const WIDEST_FIELD: usize = 320;

#[derive(Debug, PartialEq, Eq)]
pub(crate) enum FormatError<'a> {
    /// Holds the rest of the format, from just after the `%`.
    InvalidSpecifier(&'a [u8]),
    OutOfMemory,
}

/// Appends `format` to `text`, with each specifier replaced by its part of `time`.
/// Text beyond `limit` bytes counts as running out of memory.
pub(crate) fn format<'a>(
    text: &mut Vec<u8>,
    format: &'a [u8],
    time: &LocalTime,
    limit: usize,
) -> Result<(), FormatError<'a>> {
    let mut rest = format;
    loop {
        let literal = memchr::memchr(b'%', rest).unwrap_or(rest.len());
        if text.len() > limit || text.try_reserve(literal + WIDEST_FIELD).is_err() {
            return Err(FormatError::OutOfMemory);
        }
        text.extend_from_slice(&rest[..literal]);
        let Some(specifier) = rest.get(literal + 1..) else { return Ok(()) };
        // The "C" locale has no alternative eras or digits, so the modifiers change nothing.
        let (letter, after) = match specifier {
            [b'E', letter, after @ ..] if b"cCxXyY".contains(letter) => (letter, after),
            [b'O', letter, after @ ..] if b"deHImMSuUVwWy".contains(letter) => (letter, after),
            [letter, after @ ..] => (letter, after),
            [] => return Err(FormatError::InvalidSpecifier(specifier)),
        };
        write_field(text, *letter, time).ok_or(FormatError::InvalidSpecifier(specifier))?;
        rest = after;
    }
}

/// `None` if `letter` is not a specifier.
fn write_field(text: &mut Vec<u8>, letter: u8, time: &LocalTime) -> Option<()> {
    let near = time.near;
    let weekday = i16::from(near.weekday().to_sunday_zero_offset());
    let day_name = DAYS[weekday as usize];
    let month_name = MONTHS[near.month() as usize - 1];
    match letter {
        b'c' => return format(text, b"%a %b %e %H:%M:%S %Y", time, usize::MAX).ok(),
        b'D' | b'x' => return format(text, b"%m/%d/%y", time, usize::MAX).ok(),
        b'F' => return format(text, b"%Y-%m-%d", time, usize::MAX).ok(),
        b'r' => return format(text, b"%I:%M:%S %p", time, usize::MAX).ok(),
        b'R' => return format(text, b"%H:%M", time, usize::MAX).ok(),
        b'T' | b'X' => return format(text, b"%H:%M:%S", time, usize::MAX).ok(),
        b'a' => write!(text, "{day_name:.3}"),
        b'A' => write!(text, "{day_name}"),
        b'b' | b'h' => write!(text, "{month_name:.3}"),
        b'B' => write!(text, "{month_name}"),
        b'C' => write!(text, "{}", time.year().div_euclid(100)),
        b'd' => write!(text, "{:02}", near.day()),
        b'e' => write!(text, "{:2}", near.day()),
        b'g' => write!(text, "{:02}", time.week_year().rem_euclid(100)),
        b'G' => write!(text, "{}", time.week_year()),
        b'H' => write!(text, "{:02}", near.hour()),
        b'I' => write!(text, "{:02}", (near.hour() + 11) % 12 + 1),
        b'j' => write!(text, "{:03}", near.day_of_year()),
        b'm' => write!(text, "{:02}", near.month()),
        b'M' => write!(text, "{:02}", near.minute()),
        b'n' => writeln!(text),
        b'p' => write!(text, "{}", if near.hour() < 12 { "AM" } else { "PM" }),
        b'S' => write!(text, "{:02}", near.second()),
        b't' => write!(text, "\t"),
        b'u' => write!(text, "{}", near.weekday().to_monday_one_offset()),
        b'U' => write!(text, "{:02}", (near.day_of_year() + 6 - weekday) / 7),
        b'V' => write!(text, "{:02}", near.iso_week_date().week()),
        b'w' => write!(text, "{weekday}"),
        b'W' => write!(text, "{:02}", (near.day_of_year() + 6 - (weekday + 6) % 7) / 7),
        b'y' => write!(text, "{:02}", time.year().rem_euclid(100)),
        b'Y' => write!(text, "{}", time.year()),
        b'z' => {
            let sign = if time.offset.is_negative() { '-' } else { '+' };
            let minutes = time.offset.seconds().abs() / 60;
            write!(text, "{sign}{:02}{:02}", minutes / 60, minutes % 60)
        }
        b'Z' => write!(text, "{}", time.zone_name),
        b'%' => write!(text, "%"),
        _ => return None,
    }
    .ok()
}

#[cfg(test)]
mod tests {
    use pretty_assertions::assert_eq;

    use super::*;

    fn universal(pattern: &str, seconds: i64) -> Result<String, FormatError<'_>> {
        let mut text = Vec::new();
        format(&mut text, pattern.as_bytes(), &LocalTime::at(seconds, None).unwrap(), usize::MAX)?;
        Ok(String::from_utf8(text).unwrap())
    }

    #[test]
    fn every_specifier() {
        assert_eq!(
            universal(
                "%a %A %b %B|%c|%C %d %D %e %F %g %G %h %H %I %j %m %M%n%p %r %R %S%t",
                1609632245
            )
            .unwrap(),
            "Sun Sunday Jan January|Sun Jan  3 00:04:05 2021|20 03 01/03/21  3 2021-01-03 20 2020 Jan \
             00 12 003 01 04\nAM 12:04:05 AM 00:04 05\t",
        );
        assert_eq!(
            universal("%T %u %U %V %w %W %x %X %y %Y %z %Z %% %EY %Od", 1609632245).unwrap(),
            "00:04:05 7 01 53 0 00 01/03/21 00:04:05 21 2021 +0000 GMT % 2021 03",
        );
    }

    #[test]
    fn far_years_are_not_padded_or_cut() {
        assert_eq!(universal("%c %C %y", 1 << 40).unwrap(), "Mon Feb 20 00:36:16 36812 368 12");
        assert_eq!(universal("%F %C %y", -65623219200).unwrap(), "-110-06-26 -2 90");
    }

    #[test]
    fn an_invalid_specifier_reports_the_rest() {
        assert_eq!(universal("%Y %Ez abc", 0), Err(FormatError::InvalidSpecifier(b"Ez abc")));
        assert_eq!(universal("100%", 0), Err(FormatError::InvalidSpecifier(b"")));
    }
}
