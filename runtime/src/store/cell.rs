//! The encoding of a parameter value in eight bytes.

use super::Symbol;

/// A parameter value. Only the [`Store`](super::Store) that it came from can decode it, and only
/// until the next edit.
///
/// A finite real is stored as its own bits. Any other value is a NaN whose top 16 bits are a tag.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Cell(u64);

/// A decoded [`Cell`].
#[derive(Clone, Copy, Debug)]
pub enum Raw<'s> {
    /// `$`
    Null,
    /// `*`
    Star,
    Integer(i64),
    /// A real, which is always finite.
    Real(f64),
    /// A string, with its escapes decoded.
    String(&'s str),
    /// The text between a binary's quotes: the number of unused bits, then upper-case hex digits.
    Binary(&'s str),
    /// `.ITEM.`
    Item(Symbol),
    /// The index of an instance, which may be broken or removed.
    Reference(u32),
    /// A reference to an id that no instance of the file has.
    Dangling(u64),
    List(&'s [Cell]),
    /// `TYPE(value)`
    Typed(Symbol, Cell),
    /// A token that is no value, such as `1.#IND`.
    Malformed(&'s str),
}

/// The tags of cells. The comment on each says what its 48-bit payload holds.
pub(super) mod tag {
    /// An instance index. This is the lowest tag, so a cell with lower top bits is a real.
    pub const REFERENCE: u16 = 0xFFF0;
    pub const NULL: u16 = 0xFFF1;
    pub const STAR: u16 = 0xFFF2;
    /// A signed number.
    pub const INTEGER: u16 = 0xFFF3;
    /// An id.
    pub const DANGLING: u16 = 0xFFF4;
    /// A symbol.
    pub const ITEM: u16 = 0xFFF5;
    /// The offset of two cells: an item that names the type, and the value.
    pub const TYPED: u16 = 0xFFF6;
    /// The list's length in the high bits, and its offset among the heap's cells in the low 32 bits.
    pub const LIST: u16 = 0xFFF7;
    /// The text's length in the high bits, and its offset in the heap's text in the low 32 bits. `BINARY` and
    /// `MALFORMED` have the same payload.
    pub const STRING: u16 = 0xFFF8;
    pub const BINARY: u16 = 0xFFF9;
    pub const MALFORMED: u16 = 0xFFFA;
    /// A position in `Heap::wide`, which holds the true tag of the value and a payload that needs all 64 bits.
    pub const WIDE: u16 = 0xFFFB;
    /// A position in `Heap::loose`, which holds the lists whose members have been edited.
    pub const LOOSE: u16 = 0xFFFC;
    /// Nothing. A hole marks where an edited list has lost a member, and is never decoded.
    pub const HOLE: u16 = 0xFFFD;
}

pub(super) const PAYLOAD_BITS: u32 = 48;

impl Cell {
    pub const NULL: Self = Self::tagged(tag::NULL, 0);
    pub const STAR: Self = Self::tagged(tag::STAR, 0);
    pub(super) const HOLE: Self = Self::tagged(tag::HOLE, 0);

    /// The index of the instance that this cell refers to.
    #[inline]
    pub fn reference(self) -> Option<u32> {
        (self.tag() == tag::REFERENCE).then_some(self.0 as u32)
    }

    #[inline]
    pub fn reference_to(index: u32) -> Self {
        Self::tagged(tag::REFERENCE, index.into())
    }

    #[inline]
    pub(super) fn is_hole(self) -> bool {
        self.tag() == tag::HOLE
    }

    #[inline]
    pub fn is_null(self) -> bool {
        self.tag() == tag::NULL
    }

    #[inline]
    pub fn is_real(self) -> bool {
        self.tag() < tag::REFERENCE
    }

    #[inline]
    pub fn is_list(self) -> bool {
        self.tag() == tag::LIST
    }

    /// The cell for a real, or `None` unless `value` is finite.
    #[inline]
    pub fn real(value: f64) -> Option<Self> {
        value.is_finite().then(|| Self(value.to_bits()))
    }

    /// The cell for an integer, or `None` if the integer needs more than 48 bits and so must go into the heap.
    #[inline]
    pub(super) fn small_integer(value: i64) -> Option<Self> {
        Some(Self::tagged(tag::INTEGER, value as u64)).filter(|cell| cell.signed_payload() == value)
    }

    #[inline]
    pub fn item(symbol: Symbol) -> Self {
        Self::tagged(tag::ITEM, symbol.0.into())
    }

    #[inline]
    pub(super) const fn tagged(tag: u16, payload: u64) -> Self {
        Self((tag as u64) << PAYLOAD_BITS | payload & ((1 << PAYLOAD_BITS) - 1))
    }

    #[inline]
    pub(super) fn tag(self) -> u16 {
        (self.0 >> PAYLOAD_BITS) as u16
    }

    #[inline]
    pub(super) fn payload(self) -> u64 {
        self.0 & ((1 << PAYLOAD_BITS) - 1)
    }

    #[inline]
    pub(super) fn signed_payload(self) -> i64 {
        (self.0 << (64 - PAYLOAD_BITS)) as i64 >> (64 - PAYLOAD_BITS)
    }

    #[inline]
    pub(super) fn bits(self) -> u64 {
        self.0
    }

    /// The same cell with `distance` added to the offset in its low bits.
    #[inline]
    pub(super) fn shifted(self, distance: u64) -> Self {
        Self(self.0 + distance)
    }
}
