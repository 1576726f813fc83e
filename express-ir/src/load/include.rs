//! Finds interfaced schemas in the `-I` folders, by the names inside the files.

use super::overlay::Patches;
use super::{Loader, read, unreadable};
use crate::report::{Speller, key};
use crate::{Input, ReadError};
use express_parser::{Diagnostic, ast};
use std::collections::{BTreeMap, VecDeque};
use std::fs;
use std::path::PathBuf;

/// By key: the name of each schema as spelt, and the first file that declares it.
type Catalogue = BTreeMap<String, (String, PathBuf)>;

impl Loader {
    /// Loads whatever the loaded schemas and the pages interface, directly or not.
    pub(super) fn include(&mut self, folders: &[PathBuf], patches: &Patches) -> Result<(), ReadError> {
        let files = list(folders)?;
        let interfaces = self.program.schemas.iter().flat_map(|schema| &schema.interfaces);
        let mut wanted: VecDeque<ast::Ident> =
            interfaces.chain(&patches.interfaces).map(|it| it.schema.clone()).collect();
        wanted.retain(|name| self.program.find(&name.name).is_none());
        if wanted.is_empty() {
            return Ok(());
        }
        let catalogue = catalogue(files)?;
        let speller = Speller::default();
        let mut parsed = BTreeMap::new();
        while let Some(name) = wanted.pop_front() {
            if self.program.find(&name.name).is_some() {
                continue;
            }
            let Some((_, path)) = catalogue.get(&key(&name.name)) else {
                let loaded = self.program.schemas.iter().map(|it| it.name.name.as_str());
                let known = loaded.chain(catalogue.values().map(|(name, _)| name.as_str()));
                self.diagnostics.push(speller.suggest(not_found(&name), &name.name, known));
                continue;
            };
            if !parsed.contains_key(path) {
                let schemas = self.parse(&Input::File(path.clone()))?.schemas;
                let by_name = schemas.into_iter().rev().map(|it| (key(&it.name.name), it));
                parsed.insert(path, by_name.collect::<BTreeMap<_, _>>());
            }
            match parsed.get_mut(path).and_then(|it| it.remove(&key(&name.name))) {
                Some(schema) => {
                    wanted.extend(schema.interfaces.iter().map(|it| it.schema.clone()));
                    self.add(schema);
                }
                None => self.diagnostics.push(not_found(&name)),
            }
        }
        Ok(())
    }
}

fn not_found(name: &ast::Ident) -> Diagnostic {
    Diagnostic::error("undefined-schema", format!("cannot find the schema `{}`", name.name))
        .at(name.span, "not among the inputs or in an `-I` folder")
        .with_help("give its file as an input, or its folder with `-I`")
}

/// The files of each folder in turn; within one, the `.exp` files first, by name.
fn list(folders: &[PathBuf]) -> Result<Vec<PathBuf>, ReadError> {
    let mut files = Vec::new();
    for folder in folders {
        let start = files.len();
        for entry in fs::read_dir(folder).map_err(unreadable(folder))? {
            let path = entry.map_err(unreadable(folder))?.path();
            if has_extension(&path, &["exp", "express", "txt"]) && path.is_file() {
                files.push(path);
            }
        }
        files[start..].sort_by_cached_key(|path| (!has_extension(path, &["exp"]), path.clone()));
    }
    Ok(files)
}

fn has_extension(path: &std::path::Path, extensions: &[&str]) -> bool {
    path.extension().is_some_and(|found| extensions.iter().any(|it| found.eq_ignore_ascii_case(it)))
}

fn catalogue(files: Vec<PathBuf>) -> Result<Catalogue, ReadError> {
    let mut catalogue = Catalogue::new();
    for path in files {
        for name in express_parser::schema_names(&read(&path)?) {
            catalogue.entry(key(&name)).or_insert((name, path.clone()));
        }
    }
    Ok(catalogue)
}
