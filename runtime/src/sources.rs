//! This package's own files, for `express-gen --crate` to copy.

use include_dir::{Dir, include_dir};

/// `Cargo.toml`.
pub const MANIFEST: &str = include_str!("../Cargo.toml");

/// The files in `src`, by their paths within it.
pub fn files() -> Vec<(String, &'static [u8])> {
    static SRC: Dir<'_> = include_dir!("$CARGO_MANIFEST_DIR/src");
    let mut files = Vec::new();
    let mut pending = vec![&SRC];
    while let Some(folder) = pending.pop() {
        pending.extend(folder.dirs());
        files.extend(folder.files().map(|file| (file.path().to_string_lossy().replace('\\', "/"), file.contents())));
    }
    files
}
