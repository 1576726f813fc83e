use std::fs;
use std::path::{Path, PathBuf};
use std::process::{Command, Output};

use tempfile::TempDir;

pub const ROOT: &str = env!("CARGO_MANIFEST_DIR");

pub fn shared(path: &str) -> PathBuf {
    let path = Path::new(ROOT).join("../shared").join(path);
    assert!(path.exists(), "{path:?} is missing");
    path
}

pub fn files_in(folder: &Path) -> Vec<PathBuf> {
    let mut paths: Vec<_> = fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()).collect();
    paths.sort();
    paths
}

pub fn express_gen() -> Command {
    Command::new(env!("CARGO_BIN_EXE_express-gen"))
}

pub fn text(bytes: &[u8]) -> String {
    String::from_utf8_lossy(bytes).into_owned()
}

#[track_caller]
pub fn succeed(command: &mut Command) -> Output {
    let output = command.output().unwrap();
    assert!(output.status.success(), "{command:?}\n{}\n{}", text(&output.stdout), text(&output.stderr));
    output
}

/// A package outside the workspace. All share one target folder, so dependencies are built once.
pub struct Project(TempDir);

impl Project {
    pub fn new() -> Self {
        let project = Self(TempDir::new().unwrap());
        fs::copy(Path::new(ROOT).join("Cargo.lock"), project.path("Cargo.lock")).unwrap();
        project
    }

    /// With the runtime of this checkout, and `more` at the end of its manifest.
    pub fn package(name: &str, edition: &str, more: &str) -> Self {
        let project = Self::new();
        let manifest = format!(
            "[package]\nname = '{name}'\nedition = '{edition}'\n\n[workspace]\n\n\
             [dependencies]\nexpress-runtime.path = '{ROOT}/runtime'\n\n{more}"
        );
        project.write("Cargo.toml", &manifest);
        project
    }

    pub fn path(&self, path: &str) -> PathBuf {
        self.0.path().join(path)
    }

    pub fn write(&self, path: &str, contents: &str) {
        fs::create_dir_all(self.path(path).parent().unwrap()).unwrap();
        fs::write(self.path(path), contents).unwrap();
    }

    pub fn cargo(&self, arguments: &str) -> Command {
        let mut command = Command::new(env!("CARGO"));
        command.args(arguments.split(' ')).current_dir(self.0.path()).env("CARGO_TARGET_DIR", target());
        command.env("CARGO_PROFILE_DEV_DEBUG", "false").env("CARGO_INCREMENTAL", "0").env("CARGO_TERM_COLOR", "never");
        command
    }

    /// Runs Cargo, which must neither fail nor warn, and gives the standard output.
    #[track_caller]
    pub fn cleanly(&self, arguments: &str) -> String {
        let output = succeed(&mut self.cargo(arguments));
        assert!(!text(&output.stderr).lines().any(|line| line.starts_with("warning")), "{}", text(&output.stderr));
        text(&output.stdout)
    }
}

pub fn target() -> PathBuf {
    Path::new(env!("CARGO_TARGET_TMPDIR")).join("crates")
}
