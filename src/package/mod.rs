//! `--crate`: the bindings, a `validate` binary, and a copy of the runtime that they need.

mod ledger;

use std::collections::BTreeMap;
use std::fs;
use std::path::Path;

use express_codegen::__private::{snake, write_if_changed};
use express_runtime::__private::sources;

use crate::failure::Failure;
use crate::generate::{holds, stale};
use ledger::Ledger;

/// The files that a user may make their own, by their paths, and their text. Once changed, they are kept.
const SCAFFOLD: [(&str, &str); 4] = [
    (".gitignore", "/target/\n"),
    ("Cargo.toml", include_str!("template/manifest.toml")),
    ("src/bin/validate.rs", include_str!("template/validate.rs.txt")),
    ("src/lib.rs", include_str!("template/lib.rs.txt")),
];

/// Names that a package cannot have, or that its own code uses for something else.
const TAKEN_NAMES: &str = "abstract alloc as async await become box break build const continue core crate deps do dyn else \
    enum examples express_runtime extern false final fn for gen if impl in incremental let loop macro match mod move mut \
    override priv proc_macro pub ref return self static std struct super test trait true try type typeof unsafe unsized use \
    validate virtual where while yield";

pub struct Package {
    /// By their paths, with `/`.
    files: BTreeMap<String, Vec<u8>>,
}

impl Package {
    pub fn new(schema_name: &str, bindings: Vec<(String, String)>, has_serde: bool) -> Self {
        let mut name = snake(&schema_name.to_ascii_lowercase());
        if TAKEN_NAMES.split(' ').any(|taken| taken == name) {
            name.push_str("_schema");
        }
        let features = if has_serde { r#", features = ["serde"]"# } else { "" };
        let fill = |template: &str| {
            template
                .replace("@PACKAGE@", &name)
                .replace("@SCHEMA@", schema_name)
                .replace("@FEATURES@", features)
                .into_bytes()
        };
        let mut files: BTreeMap<_, _> =
            SCAFFOLD.iter().map(|(path, template)| ((*path).to_owned(), fill(template))).collect();
        files.extend(bindings.into_iter().map(|(path, text)| (format!("src/{path}"), text.into_bytes())));
        files.insert("express-runtime/Cargo.toml".to_owned(), sources::MANIFEST.into());
        files.extend(
            sources::files()
                .into_iter()
                .map(|(path, contents)| (format!("express-runtime/src/{path}"), contents.to_vec())),
        );
        Self { files }
    }

    /// The files to write, which leaves out the scaffold that the user has changed.
    fn wanted<'a>(&'a self, folder: &'a Path, ledger: &'a Ledger) -> impl Iterator<Item = (&'a str, &'a [u8])> {
        let is_adopted = |path: &str| {
            SCAFFOLD.iter().any(|(own, _)| *own == path) && ledger.lists(path) && !ledger.may_replace(folder, path)
        };
        self.files
            .iter()
            .map(|(path, contents)| (path.as_str(), contents.as_slice()))
            .filter(move |(path, _)| !is_adopted(path))
    }

    pub fn verify(&self, folder: &Path) -> Result<(), Failure> {
        let ledger = Ledger::read(folder);
        let first_stale = self.wanted(folder, &ledger).find(|(path, contents)| !holds(&folder.join(path), contents));
        first_stale.map_or(Ok(()), |(path, _)| Err(stale(&folder.join(path))))
    }

    /// Writes nothing unless it can write all.
    pub fn write(&self, folder: &Path) -> Result<(), Failure> {
        let old = Ledger::read(folder);
        let changed: Vec<_> =
            self.wanted(folder, &old).filter(|(path, contents)| !holds(&folder.join(path), contents)).collect();
        let foreign = changed.iter().map(|(path, _)| *path).find(|path| !old.may_replace(folder, path));
        if let Some(path) = foreign.or(old.obstacle(folder)) {
            let path = folder.join(path);
            return Err(Failure::CouldNotRun(format!(
                "{path:?} is not as express-gen wrote it: move it away, or choose another folder"
            )));
        }
        for (path, contents) in changed {
            write_if_changed(&folder.join(path), contents)?;
        }
        for path in old.paths().filter(|path| !self.files.contains_key(*path) && old.may_replace(folder, path)) {
            // A file that stays behind does no harm.
            let _ = fs::remove_file(folder.join(path));
        }
        Ledger::of(&self.files).write(folder)
    }
}
