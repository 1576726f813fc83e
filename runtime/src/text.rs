//! Decodes a user's text files, and quotes a user's text safely within a message.

use std::fmt;

const MOST_CHARACTERS: usize = 60;

/// Decodes a text file that a person maintains, in the same way as a schema: as UTF-16 or UTF-8, with or
/// without a byte-order mark, and otherwise as Windows-1252. Trailing padding and a final Ctrl-Z are left out.
#[cfg(feature = "cli")]
pub fn decode(bytes: &[u8]) -> String {
    use encoding_rs::{UTF_8, UTF_16BE, UTF_16LE, WINDOWS_1252};
    // In UTF-16, every other byte of mostly ASCII text is zero.
    let sample = &bytes[..bytes.len().min(1024)];
    let zeros = |first: usize| sample.iter().skip(first).step_by(2).filter(|&&byte| byte == 0).count();
    let encoding = match (zeros(0), zeros(1)) {
        (even, odd) if odd > even + sample.len() / 4 => UTF_16LE,
        (even, odd) if even > odd + sample.len() / 4 => UTF_16BE,
        _ if str::from_utf8(bytes).is_ok() => UTF_8,
        _ => WINDOWS_1252,
    };
    encoding.decode(bytes).0.trim_end_matches(|c: char| matches!(c, '\u{1A}' | '\0') || c.is_whitespace()).to_owned()
}

/// The lines of a guide or a mapping, each of which ends with LF, CRLF or CR.
pub(crate) fn lines(text: &str) -> impl Iterator<Item = &str> {
    text.trim_start_matches('\u{FEFF}').lines().flat_map(|line| line.split('\r'))
}

/// Displays a string between apostrophes, and cuts it short if it is long.
pub(crate) struct Quoted<'a>(pub &'a str);

impl fmt::Display for Quoted<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.0.char_indices().nth(MOST_CHARACTERS) {
            Some((end, _)) => write!(f, "'{}...'", &self.0[..end]),
            None => write!(f, "'{}'", self.0),
        }
    }
}

/// Displays text with its [unsafe](is_unsafe) characters escaped, so that it can be shown in a terminal.
pub struct Printable<'a>(pub &'a str);

impl fmt::Display for Printable<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.chars().try_for_each(|c| match is_unsafe(c) {
            true => write!(f, "{}", c.escape_default()),
            false => fmt::Write::write_char(f, c),
        })
    }
}

/// Whether a terminal would act on a character: a control character, a line or paragraph separator, or a
/// character that changes the direction of the text.
pub fn is_unsafe(c: char) -> bool {
    c.is_control() || matches!(c, '\u{2028}'..='\u{202E}' | '\u{2066}'..='\u{2069}')
}
