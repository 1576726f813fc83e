//! Expands the wildcards of each argument that takes several paths. The runtime does so for the models of `validate`.

use std::path::PathBuf;

use express_runtime::cli::expand_wildcards;

use crate::arguments::{Arguments, Command, Convert, Diff, Graph, Inputs, Reading, Validate};
use crate::failure::Failure;

impl Arguments {
    pub fn expand_wildcards(&mut self) -> Result<(), Failure> {
        match &mut self.command {
            None => expand([&mut self.generate.inputs.schemas], &mut self.generate.inputs.reading),
            Some(Command::Check(Inputs { schemas, reading, .. })) => expand([schemas], reading),
            Some(Command::Convert(Convert { schemas, mappings, reading, .. })) => expand([schemas, mappings], reading),
            Some(Command::Diff(Diff { mappings, reading, .. })) => expand([mappings], reading),
            Some(Command::Graph(Graph { reading, .. })) => expand([], reading),
            Some(Command::Completions { .. }) => Ok(()),
        }
    }
}

impl Validate {
    pub fn expand_wildcards(&mut self) -> Result<(), Failure> {
        expand([&mut self.schemas, &mut self.templates], &mut self.reading)
    }
}

fn expand<const N: usize>(lists: [&mut Vec<PathBuf>; N], reading: &mut Reading) -> Result<(), Failure> {
    for list in lists.into_iter().chain([&mut reading.include_dirs, &mut reading.additions, &mut reading.docs]) {
        let paths: Result<_, _> = expand_wildcards(&*list).into_iter().collect();
        *list = paths.map_err(|bad| Failure::CouldNotRun(format!("{:?}: {}", bad.pattern, bad.reason)))?;
    }
    Ok(())
}
