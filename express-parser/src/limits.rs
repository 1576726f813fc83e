//! What the parser refuses, so that no later pass meets an unbounded tree.

/// The largest file, in bytes.
pub const MAX_FILE_SIZE: usize = 32 << 20;

/// The deepest nesting of brackets, statements, aggregate types and declarations, all together.
pub const MAX_NESTING: usize = 128;

/// The greatest height of an expression's tree. Each operator or qualifier of a chain adds one.
pub const MAX_EXPRESSION_DEPTH: usize = 512;
