//! Loads each schema once, from a file or by its name, and opens models with the schemas that they name.

use std::collections::BTreeMap;
use std::fs;
use std::path::{Path, PathBuf};
use std::sync::{Mutex, PoisonError};
use std::time::SystemTime;

use express_ir::{Input, Options};
use express_runtime::__private::{Candidate, Choice, open_choosing};
use express_runtime::{AnyModel, ReadOptions, Schema};
use express_schemas::{Declared, GEOMETRY, GEOMETRY_FILE, Lookup, docs_beside};

use crate::{LoadError, lookup};

/// Loads the schema in a file. Schemas that it interfaces are looked for beside it.
///
/// A schema lasts as long as the program, and is loaded once: every call for the same file returns the same schema,
/// unless the file has been modified since.
///
/// # Errors
///
/// If the file cannot be read, or the schema has errors.
pub fn load_schema(path: impl AsRef<Path>) -> Result<&'static Schema, LoadError> {
    let path = path.as_ref();
    // The schema is loaded under its name, as the lookup would load it.
    let declared = if path.is_file() { Declared::in_file(path).unwrap_or_default() } else { Vec::new() };
    loaded(Some(path), if let [only] = &declared[..] { Some(&only.name) } else { None })
}

/// Looks up a schema by its name, as the command does, and [loads](load_schema) it. The folders are those in
/// `EXPRESS_SCHEMA_PATH`, `schemas/official` in a clone of express-gen, and the user's data folder. Of several editions
/// with that name, the one with the most entities is taken. A STEP protocol can be named as `AP214`.
///
/// # Errors
///
/// If no folder has the schema, or it has errors.
pub fn find_schema(name: &str) -> Result<&'static Schema, LoadError> {
    Ok(choice(&express_schemas::names_for(name))?.latest().schema)
}

/// Opens a model with the schema that it names, which is [looked up](find_schema). Of several editions with that name,
/// the one that the model fits best is taken. Like [`AnyModel::open`], this call accepts a broken file.
///
/// # Errors
///
/// If the file cannot be read, or its schema is not found or has errors.
pub fn open(path: impl AsRef<Path>) -> Result<AnyModel, LoadError> {
    open_with(path, &ReadOptions::new())
}

/// Opens a model as [`open`] does, and fails if any of the file's content is lost or misread.
///
/// # Errors
///
/// In the same cases as [`open`] and [`AnyModel::open_strict`].
pub fn open_strict(path: impl AsRef<Path>) -> Result<AnyModel, LoadError> {
    open_with(path, &ReadOptions::new().strict(true))
}

/// Opens a model as [`open`] does, with options such as its encoding.
///
/// # Errors
///
/// In the same cases as [`open`] and [`AnyModel::open_with`].
pub fn open_with(path: impl AsRef<Path>, options: &ReadOptions) -> Result<AnyModel, LoadError> {
    open_choosing(path.as_ref(), options, &mut choice)
}

/// Loads the schemas for these names. An edition that does not compile is skipped if another one compiles.
fn choice(names: &[String]) -> Result<Choice, LoadError> {
    // Listing the folders reads every schema in them, so a name that was found is not looked up again.
    type Key = (Vec<PathBuf>, Vec<String>);
    static FOUND: Mutex<BTreeMap<Key, Choice>> = Mutex::new(BTreeMap::new());
    let (lookup, mut found) = (Lookup::from_env(None), FOUND.lock().unwrap_or_else(PoisonError::into_inner));
    let key = (lookup.folders().to_vec(), names.to_vec());
    if let Some(choice) = found.get(&key) {
        return Ok(choice.clone());
    }
    let (mut candidates, mut failure) = (Vec::new(), None);
    for declared in lookup::declared(&lookup, names)? {
        match loaded(declared.path.as_deref(), Some(&declared.name)) {
            Ok(schema) => candidates.push(Candidate { schema, file: None }),
            Err(error) => failure = failure.or(Some(error)),
        }
    }
    let choice = Choice::among(candidates, false).ok_or_else(|| failure.unwrap_or(LoadError::Unnamed))?;
    Ok(found.entry(key).or_insert(choice).clone())
}

/// Loads the schema `root` from a file, or else our geometry schema, unless it has been loaded before.
fn loaded(path: Option<&Path>, root: Option<&String>) -> Result<&'static Schema, LoadError> {
    type Key = (Option<PathBuf>, Option<(Option<SystemTime>, u64)>, Option<String>);
    static LOADED: Mutex<BTreeMap<Key, &Schema>> = Mutex::new(BTreeMap::new());
    let stamp = path.and_then(|path| fs::metadata(path).ok()).map(|it| (it.modified().ok(), it.len()));
    let key = (path.map(|path| fs::canonicalize(path).unwrap_or(path.to_owned())), stamp, root.cloned());
    let mut loaded = LOADED.lock().unwrap_or_else(PoisonError::into_inner);
    if let Some(schema) = loaded.get(&key) {
        return Ok(schema);
    }
    let geometry = || Input::Text { name: GEOMETRY_FILE.to_owned(), bytes: GEOMETRY.into() };
    let options = Options {
        inputs: vec![path.map_or_else(geometry, |path| Input::File(path.to_owned()))],
        root: root.cloned(),
        include_dirs: Vec::from_iter(key.0.as_deref().and_then(Path::parent).map(Path::to_owned)),
        default_base: Some(geometry()),
        docs: Vec::from_iter(path.and_then(docs_beside)),
        ..Options::default()
    };
    let refuse = |errors| LoadError::Schema { path: path.unwrap_or(Path::new(GEOMETRY_FILE)).to_owned(), errors };
    let compilation = express_ir::compile(&options).map_err(|error| refuse(error.to_string()))?;
    let schema = crate::load(compilation.schema.as_ref().ok_or_else(|| refuse(compilation.render(false)))?);
    Ok(*loaded.entry(key).or_insert(schema))
}
