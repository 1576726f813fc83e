//! What to tell someone who lacks a schema.

use std::path::PathBuf;
use std::{fmt, io};

use crate::PATH_VARIABLE;

const IFC_RELEASES: &str = "https://standards.buildingsmart.org/IFC/RELEASE/";
const STEP_SOURCES: &str = "the long forms of STEP are published at https://www.mbx-if.org/";
const MOST_NAMES: usize = 20;

/// No folder holds the schema. Its message says where to get it and where to put it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct NotFound {
    /// The name that was asked for.
    pub name: String,
    /// That name in upper case, without the marks of a release.
    pub version: String,
    /// The names of the schemas that were found.
    pub at_hand: Vec<String>,
    /// The folders that were searched.
    pub searched: Vec<PathBuf>,
    /// The files and folders that could not be read, and why.
    pub unreadable: Vec<(PathBuf, io::ErrorKind)>,
}

impl NotFound {
    /// Where the schema is published, if we know.
    pub fn url(&self) -> Option<String> {
        let file = match self.version.as_str() {
            "IFC2X3" => "IFC2x3/TC1/EXPRESS/IFC2X3_TC1.exp",
            "IFC4" => "IFC4/ADD2_TC1/EXPRESS/IFC4.exp",
            "IFC4X3" => "IFC4_3/HTML/IFC4X3_ADD2.exp",
            _ => return None,
        };
        Some(format!("{IFC_RELEASES}{file}"))
    }
}

impl fmt::Display for NotFound {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(f, "no schema named `{}` was found", printable(&self.name))?;
        match self.url() {
            Some(url) => write!(f, "download {url}")?,
            None if self.version.starts_with("IFC") => write!(f, "download its .exp file from {IFC_RELEASES}")?,
            None => write!(f, "get the EXPRESS file (.exp) that declares it from its publisher; {STEP_SOURCES}")?,
        }
        write!(f, "\nand put it in a folder that {PATH_VARIABLE} lists")?;
        if !self.searched.is_empty() {
            write!(f, ", or in one of those searched:")?;
        }
        for folder in &self.searched {
            write!(f, "\n  {}", printable(&folder.to_string_lossy()))?;
        }
        write!(f, "\nthe schemas at hand are {}", self.at_hand[..self.at_hand.len().min(MOST_NAMES)].join(", "))?;
        if self.at_hand.len() > MOST_NAMES {
            write!(f, " and {} more", self.at_hand.len() - MOST_NAMES)?;
        }
        for (path, reason) in &self.unreadable {
            write!(f, "\ncould not read {}: {reason}", printable(&path.to_string_lossy()))?;
        }
        Ok(())
    }
}

impl std::error::Error for NotFound {}

/// The name comes from a model's header, and must not steer the terminal.
fn printable(text: &str) -> String {
    text.replace(char::is_control, "\u{FFFD}")
}
