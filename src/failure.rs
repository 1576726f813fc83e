//! How the command ends, and how it prints.

use std::io::{self, Write};
use std::process::ExitCode;

pub enum Failure {
    /// The input has errors, or the output is stale. `None` if the diagnostics have said it all.
    Input(Option<String>),
    CouldNotRun(String),
}

impl Failure {
    pub fn report(self) -> ExitCode {
        let (status, message) = match self {
            Self::Input(message) => (1, message),
            Self::CouldNotRun(message) => (2, Some(message)),
        };
        if let Some(message) = message {
            tell(&format!("error: {message}\n"));
        }
        ExitCode::from(status)
    }
}

impl From<express_codegen::Error> for Failure {
    fn from(error: express_codegen::Error) -> Self {
        Self::CouldNotRun(error.to_string())
    }
}

/// Writes to standard output. A reader that has had enough is no failure.
pub fn print(text: &str) -> Result<(), Failure> {
    let mut out = io::stdout().lock();
    match out.write_all(text.as_bytes()).and_then(|()| out.flush()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(Failure::CouldNotRun(format!("cannot write the output: {error}")))
        }
        _ => Ok(()),
    }
}

/// Writes to standard error, in colour only where that is wanted.
pub fn tell(text: &str) {
    // There is nowhere left to report a failure.
    let _ = anstream::stderr().write_all(text.as_bytes());
}
