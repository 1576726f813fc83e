use std::fmt;

use crate::eval::{Digits, Value};

/// A BINARY: any number of bits.
#[derive(Clone, PartialEq, Eq, Hash)]
pub struct Binary {
    /// As in Part 21.
    hex: String,
}

impl Binary {
    /// The bits of `bytes`, the highest of each first.
    pub fn from_bytes(bytes: &[u8]) -> Self {
        let nibbles = bytes.iter().flat_map(|byte| [byte >> 4, byte & 15]);
        let digits =
            std::iter::once(0).chain(nibbles).map(|nibble| char::from(b"0123456789ABCDEF"[usize::from(nibble)]));
        Self { hex: digits.collect() }
    }

    /// A view of the bits.
    pub fn as_bits(&self) -> BinaryRef<'_> {
        BinaryRef(Digits::Hex(&self.hex))
    }

    pub(crate) fn to_value(&self) -> Value {
        Value::binary(&self.as_bits().0.to_bits())
    }

    #[cfg(feature = "serde")]
    pub(super) fn hex(&self) -> &str {
        &self.hex
    }

    #[cfg(feature = "serde")]
    pub(super) fn from_hex(digits: &str) -> Option<Self> {
        crate::store::is_binary(digits).then(|| Self { hex: digits.to_ascii_uppercase() })
    }
}

impl FromIterator<bool> for Binary {
    fn from_iter<I: IntoIterator<Item = bool>>(bits: I) -> Self {
        let bits: String = bits.into_iter().map(|bit| if bit { '1' } else { '0' }).collect();
        BinaryRef(Digits::Bits(&bits)).to_binary()
    }
}

impl fmt::Debug for Binary {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.as_bits().fmt(f)
    }
}

/// A BINARY in a model.
#[derive(Clone, Copy)]
pub struct BinaryRef<'m>(pub(crate) Digits<'m>);

impl<'m> BinaryRef<'m> {
    /// The number of bits.
    pub fn len(self) -> usize {
        self.0.len()
    }

    /// Whether there are no bits.
    pub fn is_empty(self) -> bool {
        self.len() == 0
    }

    /// The bits, from the first.
    pub fn iter(self) -> impl Iterator<Item = bool> + 'm {
        (0..self.len()).map(move |index| self.0.bit(index))
    }

    /// The bits in eights, the highest of each first. The last byte is filled up with zeros.
    pub fn to_bytes(self) -> Vec<u8> {
        let mut bytes = vec![0; self.len().div_ceil(8)];
        self.iter().enumerate().for_each(|(index, bit)| bytes[index / 8] |= u8::from(bit) << (7 - index % 8));
        bytes
    }

    /// A copy that owns its bits.
    pub fn to_binary(self) -> Binary {
        Binary { hex: self.0.to_hex() }
    }
}

impl PartialEq for BinaryRef<'_> {
    fn eq(&self, other: &Self) -> bool {
        self.iter().eq(other.iter())
    }
}

impl fmt::Debug for BinaryRef<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "%{}", self.0.to_bits())
    }
}
