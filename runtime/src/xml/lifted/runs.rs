//! Finds the long lists of numbers in attributes, which are most of a mesh, without reading any XML.

/// A run counts as long if it covers a block, which one of twice this length always does.
// Lower in unit tests, so that a small document has some.
const BLOCK_BYTES: usize = if cfg!(test) { 4 } else { 128 };

fn is_numeric(byte: u8) -> bool {
    matches!(byte, b'0'..=b'9' | b' ' | b'.' | b'-' | b'+' | b'e' | b'E')
}

/// Whether it is ASCII that ends no tag, value or line and starts no reference. It has no branch, to be vectorised.
#[inline(always)]
fn is_inert(byte: u8) -> bool {
    ((byte as i8 > b'\'' as i8) | (byte == b' ')) & (byte != b'>')
}

/// How many of the first bytes can be left out of a start tag without moving its end.
pub fn length(bytes: &[u8]) -> usize {
    let is_run = |block: &&[u8; BLOCK_BYTES]| block.iter().fold(true, |all, &byte| all & is_inert(byte));
    let whole = bytes.as_chunks().0.iter().take_while(is_run).count() * BLOCK_BYTES;
    let length = whole + bytes[whole..].iter().take_while(|&&byte| is_inert(byte)).count();
    // It could be that of `/>`.
    length - usize::from(bytes[..length].ends_with(b"/"))
}

/// Where the first long one starts that follows a quote.
pub fn next(bytes: &[u8]) -> Option<usize> {
    let mut from = 0;
    loop {
        let mut blocks = bytes[from..].as_chunks::<BLOCK_BYTES>().0.iter();
        let found = from + blocks.position(|block| block.iter().all(|&byte| is_numeric(byte)))? * BLOCK_BYTES;
        match bytes[..found].iter().rposition(|&byte| !is_numeric(byte)) {
            Some(before) if matches!(bytes[before], b'"' | b'\'') => return Some(before + 1),
            _ => from = found + length(&bytes[found..]),
        }
    }
}
