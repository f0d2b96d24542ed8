//! Searching for text that has no pattern syntax in it.

/// How often the first byte may mislead before the set-up of a full substring search pays.
const FALSE_STARTS: usize = 8;

/// The bytes that make a pattern more than text to `string.find`: not a lone `)` or `]`.
const SPECIAL: [bool; 256] = {
    let (mut table, mut rest) = ([false; 256], b"^$*+?.([%-".as_slice());
    while let [byte, more @ ..] = rest {
        table[*byte as usize] = true;
        rest = more;
    }
    table
};

/// Whether `string.find` takes `pattern` literally.
#[inline]
pub(crate) fn is_plain(pattern: &[u8]) -> bool {
    !pattern.iter().any(|&byte| SPECIAL[usize::from(byte)])
}

/// Whether `subject` lacks the literal text with which `pattern` starts, and so cannot match.
///
/// Programs make patterns from names and try each once. Most fail here, and are never compiled.
pub(crate) fn lacks_prefix(subject: &[u8], pattern: &[u8]) -> bool {
    let anchored = pattern.strip_prefix(b"^");
    let pattern = anchored.unwrap_or(pattern);
    let length =
        pattern.iter().take_while(|&&byte| !SPECIAL[usize::from(byte)] && byte != b')').count();
    let last_is_optional = matches!(pattern.get(length), Some(b'?' | b'*' | b'-'));
    let prefix = &pattern[..length.saturating_sub(last_is_optional.into())];
    match anchored {
        Some(_) => !subject.starts_with(prefix),
        None => find_plain(subject, prefix).is_none(),
    }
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
