//! The schemas that `--schema` gives. If there are several, a model gets the one that it names.

use std::path::PathBuf;

use express_interpreter::lookup::{exact, near};
use express_ir::Options;
use express_runtime::cli::{Candidate, Choice, NoSchema};
use express_schemas::Declared;

use super::{Loaded, candidate, options_for, summarised};
use crate::arguments::Reading;
use crate::failure::Failure;

pub struct Given<'a> {
    files: &'a [PathBuf],
    reading: &'a Reading,
    declared: Vec<Declared>,
    loaded: Loaded,
    /// The schema that every model gets, if the files declare no more than one.
    only: Option<Candidate>,
}

impl<'a> Given<'a> {
    pub fn new(files: &'a [PathBuf], reading: &'a Reading) -> Result<Self, Failure> {
        // Only regular files are scanned, since a pipe can be read only once. A file that cannot be read is left for
        // the compiler to report.
        let regular = files.iter().filter(|path| path.is_file());
        let declared = regular.flat_map(|path| Declared::in_file(path).unwrap_or_default()).collect();
        let mut given = Self { files, reading, declared, loaded: Loaded::default(), only: None };
        if given.declared.len() < 2 {
            let file = given.declared.first().and_then(|it| it.path.as_ref()).or(files.first());
            let schema = express_interpreter::load(&summarised(reading, &given.options(None))?);
            given.only = Some(Candidate { schema, file: file.map(|path| path.display().to_string()) });
        }
        Ok(given)
    }

    /// The options that compile the files. If `root` is given, the other files that declare a schema of its name are
    /// left out.
    fn options(&self, root: Option<&Declared>) -> Options {
        let rivals = root
            .iter()
            .flat_map(|root| exact(&self.declared, &root.name).into_iter().filter(|it| it.path != root.path));
        let rivals: Vec<_> = rivals.filter_map(|it| it.path.as_ref()).collect();
        let files = self.files.iter().filter(|path| !rivals.contains(path)).cloned();
        Options { root: root.map(|it| it.name.clone()), ..options_for(files.collect(), self.reading) }
    }

    pub fn choice(&mut self, names: &[String]) -> Result<Choice, NoSchema> {
        if let Some(only) = &self.only {
            return Ok(Choice { first: only.clone(), others: Vec::new(), is_open: false });
        }
        let mut loaded = std::mem::take(&mut self.loaded);
        let mut matches = [exact, near].into_iter().flat_map(|find| names.iter().map(move |name| (find, name)));
        let found = matches.find_map(|(find, name)| Some(find(&self.declared, name)).filter(|found| !found.is_empty()));
        // A model that names none of the schemas is validated against all of them merged, as bindings would have them.
        let all = Declared { name: String::new(), path: self.files.first().cloned() };
        let load = |it: &Declared| {
            let root = Some(it).filter(|it| !it.name.is_empty());
            candidate(summarised(self.reading, &self.options(root)), it, 1)
        };
        let choice = loaded.choice(&found.unwrap_or(vec![&all]), load);
        self.loaded = loaded;
        choice.map(|choice| Choice { is_open: self.files.len() > 1, ..choice })
    }
}
