//! Reads the inputs, and gathers the syntax trees of all the schemas that take part.

mod additions;
mod directives;
mod docs;
mod folders;
mod include;
mod overlay;

pub use additions::Additions;
pub use directives::DIRECTIVES;

use crate::describe::Prose;
use crate::report::{duplicate, key};
use crate::{Input, Options, ReadError, graph};
use express_parser::{Diagnostic, FileId, Parsed, Sources, ast};
use std::borrow::Cow;
use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};
use std::{fs, io};

/// The schemas to resolve.
#[derive(Default)]
pub struct Program {
    pub schemas: Vec<ast::Schema>,
    /// The positions of the schemas that make up the result. The first of them gives the result its name.
    pub roots: Vec<usize>,
    /// The files that are specification pages.
    pub pages: HashSet<FileId>,
    pub additions: Additions,
    positions: HashMap<String, usize>,
}

impl Program {
    /// The position of the schema with this name.
    pub fn find(&self, name: &str) -> Option<usize> {
        self.positions.get(&key(name)).copied()
    }

    /// For each schema, whether `root` or one of the `extra` clauses interfaces it, directly or not.
    fn reached_from(&self, root: usize, extra: &[ast::Interface]) -> Vec<bool> {
        let mut is_reached = vec![false; self.schemas.len()];
        let mut pending: Vec<_> = extra.iter().filter_map(|it| self.find(&it.schema.name)).chain([root]).collect();
        while let Some(schema) = pending.pop() {
            if !std::mem::replace(&mut is_reached[schema], true) {
                pending.extend(self.schemas[schema].interfaces.iter().filter_map(|it| self.find(&it.schema.name)));
            }
        }
        is_reached
    }

    /// Drops the schemas that `root` does not reach.
    fn narrow_to(&mut self, root: usize, extra: &[ast::Interface]) {
        let is_reached = self.reached_from(root, extra);
        self.roots = vec![is_reached[..root].iter().filter(|&&is_reached| is_reached).count()];
        let mut is_reached = is_reached.into_iter();
        self.schemas.retain(|_| is_reached.next() == Some(true));
        self.positions = self.schemas.iter().enumerate().map(|(position, it)| (key(&it.name.name), position)).collect();
    }

    /// The roots among the first `inputs` schemas, which are the schemas that no other schema interfaces. Of a cycle of
    /// schemas that nothing outside it interfaces, the first is the root.
    fn roots_among(&self, inputs: usize) -> Vec<usize> {
        let mut edges = Vec::new();
        for (from, schema) in self.schemas.iter().enumerate() {
            let targets = schema.interfaces.iter().filter_map(|it| self.find(&it.schema.name));
            edges.extend(targets.map(|to| (from, to)));
        }
        let mut leader = vec![0; self.schemas.len()];
        for component in graph::components(self.schemas.len(), edges.iter().copied()) {
            for &node in &component.nodes {
                leader[node] = component.nodes[0];
            }
        }
        let crossing = edges.iter().filter(|(from, to)| leader[*from] != leader[*to]);
        let interfaced: HashSet<usize> = crossing.map(|(_, to)| leader[*to]).collect();
        (0..inputs).filter(|it| leader[*it] == *it && !interfaced.contains(it)).collect()
    }
}

/// Reads and parses files, and keeps what a [`Compilation`](crate::Compilation) says of them.
#[derive(Default)]
pub struct Loader {
    pub sources: Sources,
    pub files_read: Vec<PathBuf>,
    pub diagnostics: Vec<Diagnostic>,
    pub prose: Prose,
    program: Program,
}

impl Loader {
    pub fn load(&mut self, options: &Options) -> Result<Program, ReadError> {
        let mut inputs = Vec::new();
        for input in &options.inputs {
            if !matches!(input, Input::File(path) if self.files_read.contains(path)) {
                inputs.push(self.parse(input)?);
            }
        }
        let patches = self.split_pages(inputs, options)?;
        let root = options.root.as_ref().and_then(|root| self.program.find(root));
        let inputs = self.program.schemas.len();
        self.include(&options.include_dirs, root, &patches)?;
        match root {
            Some(root) => self.program.narrow_to(root, &patches.interfaces),
            None => self.program.roots = self.program.roots_among(inputs),
        }
        if !self.program.roots.is_empty() {
            self.overlay(patches);
            options.additions.iter().try_for_each(|input| self.add_rules(input))?;
        } else if !self.diagnostics.iter().any(Diagnostic::is_error) {
            let error = Diagnostic::error("no-schema", "the input holds no SCHEMA");
            self.diagnostics.push(error.with_help("name a schema for loose declarations with `--base`"));
        }
        self.add_docs(&options.docs)?;
        Ok(std::mem::take(&mut self.program))
    }

    fn parse(&mut self, input: &Input) -> Result<Parsed, ReadError> {
        let (name, bytes) = match input {
            Input::Text { name, bytes } => (Cow::from(name), Cow::from(bytes)),
            Input::File(path) => {
                self.files_read.push(path.clone());
                (path.to_string_lossy(), read(path)?.into())
            }
        };
        let mut parsed = express_parser::parse(&mut self.sources, &name, &bytes);
        self.diagnostics.append(&mut parsed.diagnostics);
        self.prose.tagged.append(&mut parsed.tagged);
        if parsed.is_page {
            self.program.pages.insert(parsed.file);
            // A `.exp` file of loose declarations is read like a page, but all its prose is in remarks.
            self.prose.pages.extend((!is_exp(&name)).then(|| docs::page(&name, &bytes)));
        }
        Ok(parsed)
    }

    fn add(&mut self, schema: ast::Schema) {
        let program = &mut self.program;
        if let Some(first) = program.find(&schema.name.name) {
            self.diagnostics.push(duplicate(&schema.name, program.schemas[first].name.span));
        } else {
            program.positions.insert(key(&schema.name.name), program.schemas.len());
            program.schemas.push(schema);
        }
    }
}

fn is_exp(name: &str) -> bool {
    name.to_ascii_lowercase().ends_with(".exp")
}

/// Reads no more of a file than the parser needs to refuse it as too large.
fn read(path: &Path) -> Result<Vec<u8>, ReadError> {
    use io::Read;
    let enough = express_parser::limits::MAX_FILE_SIZE as u64 + 1;
    let mut bytes = Vec::new();
    fs::File::open(path).and_then(|file| file.take(enough).read_to_end(&mut bytes)).map_err(unreadable(path))?;
    Ok(bytes)
}

fn unreadable(path: &Path) -> impl FnOnce(io::Error) -> ReadError {
    move |error| ReadError { path: path.to_owned(), error }
}
