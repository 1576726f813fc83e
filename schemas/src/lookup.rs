//! Searches folders for the file that declares a schema.

use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::{env, fs};

use express_parser::limits::MAX_FILE_SIZE;
use express_parser::schema_names;

use crate::name::maturity;
use crate::{GEOMETRY, GEOMETRY_FILE, GEOMETRY_NAME, Likeness, NotFound, likeness};

/// The environment variable that lists folders of schemas, separated as in `PATH`.
pub const PATH_VARIABLE: &str = "EXPRESS_SCHEMA_PATH";

/// The folders in which schemas are looked for.
#[derive(Clone, Debug)]
pub struct Lookup {
    folders: Vec<PathBuf>,
}

/// A schema that [`Lookup::find`] found.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Found {
    /// Its name, as it declares it.
    pub name: String,
    /// Its file, or `None` for the embedded [`GEOMETRY`].
    pub path: Option<PathBuf>,
    /// The contents of that file.
    pub bytes: Vec<u8>,
    /// Whether it is only a near version of the one asked for, which deserves a warning.
    pub is_near: bool,
}

impl Found {
    /// The name of its file, for diagnostics.
    pub fn file_name(&self) -> String {
        self.path.as_ref().map_or(GEOMETRY_FILE.to_owned(), |path| path.display().to_string())
    }
}

impl Lookup {
    /// The folders in [`PATH_VARIABLE`], then `schemas/official` in a checkout, then
    /// `express-gen/schemas` in the user's data folder.
    ///
    /// `checkout` is the root of the repository. Without it, one is looked for from the current
    /// directory upwards.
    pub fn from_env(checkout: Option<&Path>) -> Self {
        let listed = env::var_os(PATH_VARIABLE).unwrap_or_default();
        let checkout = checkout.map(Path::to_owned).or_else(enclosing_checkout);
        Self::in_folders(
            env::split_paths(&listed)
                .filter(|folder| !folder.as_os_str().is_empty())
                .chain(checkout.map(|root| root.join("schemas").join("official")))
                .chain(dirs::data_dir().map(|data| data.join("express-gen").join("schemas"))),
        )
    }

    /// Just these folders, in this order.
    pub fn in_folders(folders: impl IntoIterator<Item = PathBuf>) -> Self {
        Self { folders: folders.into_iter().collect() }
    }

    /// The folders searched, in order. Some may not exist.
    pub fn folders(&self) -> &[PathBuf] {
        &self.folders
    }

    /// Finds the first file that declares `name`, or else the embedded schema of that name, or else
    /// the latest near version. Within a folder, files are tried in the order of their names.
    pub fn find(&self, name: &str) -> Result<Found, NotFound> {
        let mut near: Option<Found> = None;
        let mut unreadable = Vec::new();
        for folder in &self.folders {
            for path in note_failure(files_in(folder), folder, &mut unreadable) {
                let bytes = note_failure(read_if_schema(&path), &path, &mut unreadable);
                for declared in schema_names(&bytes) {
                    let is_better = near.as_ref().is_none_or(|best| maturity(&declared) > maturity(&best.name));
                    match likeness(name, &declared) {
                        Likeness::Same => {
                            return Ok(Found { name: declared, path: Some(path), bytes, is_near: false });
                        }
                        Likeness::Near if is_better => {
                            near = Some(Found {
                                name: declared,
                                path: Some(path.clone()),
                                bytes: bytes.clone(),
                                is_near: true,
                            });
                        }
                        _ => {}
                    }
                }
            }
        }
        if likeness(name, GEOMETRY_NAME) == Likeness::Same {
            return Ok(Found { name: GEOMETRY_NAME.to_owned(), path: None, bytes: GEOMETRY.into(), is_near: false });
        }
        near.ok_or_else(|| NotFound { name: name.to_owned(), searched: self.folders.clone(), unreadable })
    }
}

fn enclosing_checkout() -> Option<PathBuf> {
    let is_checkout =
        |root: &&Path| ["official", GEOMETRY_FILE].iter().any(|it| root.join("schemas").join(it).exists());
    env::current_dir().ok()?.ancestors().find(is_checkout).map(Path::to_owned)
}

/// One unreadable file should not hide the others, but may explain why nothing was found.
fn note_failure<T: Default>(result: io::Result<T>, path: &Path, failures: &mut Vec<(PathBuf, io::ErrorKind)>) -> T {
    result.unwrap_or_else(|error| {
        if error.kind() != io::ErrorKind::NotFound {
            failures.push((path.to_owned(), error.kind()));
        }
        T::default()
    })
}

fn files_in(folder: &Path) -> io::Result<Vec<PathBuf>> {
    let mut paths = fs::read_dir(folder)?.map(|entry| Ok(entry?.path())).collect::<io::Result<Vec<_>>>()?;
    paths.retain(|path| path.is_file());
    paths.sort();
    Ok(paths)
}

/// The contents of a file, or nothing if it starts as no schema does: models may share its folder.
fn read_if_schema(path: &Path) -> io::Result<Vec<u8>> {
    const SAMPLE: u64 = 4096;
    let mut file = fs::File::open(path)?.take(MAX_FILE_SIZE as u64 + 1);
    let mut bytes = Vec::new();
    file.by_ref().take(SAMPLE).read_to_end(&mut bytes)?;
    // Dropping all but visible ASCII sees through any encoding.
    let start: Vec<u8> = bytes.iter().filter(|it| it.is_ascii_graphic()).take(6).map(u8::to_ascii_uppercase).collect();
    let is_named_so = path.extension().is_some_and(|it| it.eq_ignore_ascii_case("exp"));
    if !is_named_so && !["SCHEMA", "(*", "--"].iter().any(|it| start.starts_with(it.as_bytes())) {
        return Ok(Vec::new());
    }
    file.read_to_end(&mut bytes)?;
    Ok(bytes)
}
