//! Searching for text that has no pattern syntax in it.

/// How often the first byte may mislead before the set-up of a full substring search pays.
const FALSE_STARTS: usize = 8;

/// Whether `string.find` takes `pattern` literally. A lone `)` or `]` does not count as syntax.
#[inline]
pub(crate) fn is_plain(pattern: &[u8]) -> bool {
    const SPECIAL: [bool; 256] = {
        let (mut table, mut rest) = ([false; 256], b"^$*+?.([%-".as_slice());
        while let [byte, more @ ..] = rest {
            table[*byte as usize] = true;
            rest = more;
        }
        table
    };
    !pattern.iter().any(|&byte| SPECIAL[usize::from(byte)])
}

/// The first occurrence of `needle` in `haystack`, found in linear time.
#[inline]
pub(crate) fn find_plain(haystack: &[u8], needle: &[u8]) -> Option<usize> {
    let Some((&first, tail)) = needle.split_first() else { return Some(0) };
    let starts = &haystack[..haystack.len().checked_sub(tail.len())?];
    let mut from = 0;
    for _ in 0..FALSE_STARTS {
        let at = from + memchr::memchr(first, &starts[from..])?;
        from = at + 1;
        if tail.is_empty() || haystack[from..].starts_with(tail) {
            return Some(at);
        }
    }
    Some(from + memchr::memmem::find(&haystack[from..], needle)?)
}
