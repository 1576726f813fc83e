//! Reads the templates of property sets and quantity sets, and finds buildingSMART's files of them.

use std::path::{Path, PathBuf};
use std::sync::{Arc, LazyLock, OnceLock};
use std::{fmt, fs};

use express_runtime::__private::Printable;
use express_runtime::{AnyModel, Content, FindingKind, Schema, Severity};
use foldhash::HashMap;

use super::express;
use super::version::Version;
use crate::read::node::{Node, list};
use crate::read::precision::all;

static SCHEMA: LazyLock<Result<&Schema, String>> =
    LazyLock::new(|| express::compile(express_schemas::TEMPLATES, &[]).map(|it| express_interpreter::load(&it)));

/// The entity of the properties or quantities of each TemplateType.
const KINDS: [(&str, &str); 15] = [
    ("P_SINGLEVALUE", "IfcPropertySingleValue"),
    ("P_ENUMERATEDVALUE", "IfcPropertyEnumeratedValue"),
    ("P_BOUNDEDVALUE", "IfcPropertyBoundedValue"),
    ("P_LISTVALUE", "IfcPropertyListValue"),
    ("P_TABLEVALUE", "IfcPropertyTableValue"),
    ("P_REFERENCEVALUE", "IfcPropertyReferenceValue"),
    ("P_COMPLEX", "IfcComplexProperty"),
    ("Q_LENGTH", "IfcQuantityLength"),
    ("Q_AREA", "IfcQuantityArea"),
    ("Q_VOLUME", "IfcQuantityVolume"),
    ("Q_COUNT", "IfcQuantityCount"),
    ("Q_WEIGHT", "IfcQuantityWeight"),
    ("Q_TIME", "IfcQuantityTime"),
    ("Q_NUMBER", "IfcQuantityNumber"),
    ("Q_COMPLEX", "IfcPhysicalComplexQuantity"),
];

/// The error for a file of templates that cannot be used.
#[derive(Debug, Clone, PartialEq, Eq)]
#[non_exhaustive]
pub struct TemplatesError {
    /// The file.
    pub path: PathBuf,
    /// The line in the file, if the fault has one.
    pub line: Option<u32>,
    /// What is wrong with the file.
    pub message: String,
}

impl fmt::Display for TemplatesError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "cannot use the templates in {:?}: ", self.path)?;
        self.line.map_or(Ok(()), |line| write!(f, "line {line}: "))?;
        // The message can quote the file.
        write!(f, "{}", Printable(&self.message))
    }
}

impl std::error::Error for TemplatesError {}

/// The templates of sets, by their names.
pub type Templates = HashMap<String, Arc<SetTemplate>>;

#[derive(Debug)]
pub struct SetTemplate {
    /// What the set is for. If there is nothing, it is for everything.
    pub owners: Vec<Owner>,
    pub is_for_types: bool,
    pub is_for_occurrences: bool,
    pub members: HashMap<String, MemberTemplate>,
}

#[derive(Debug)]
pub struct Owner {
    pub entity: String,
    pub predefined_type: Option<String>,
}

#[derive(Debug)]
pub struct MemberTemplate {
    pub entity: Option<&'static str>,
    /// The name of the type of the member's values.
    pub measure: Option<String>,
    /// The values that an enumerated property can have, if they are strings.
    pub values: Option<Vec<String>>,
}

/// Where the templates come from.
#[derive(Debug, Clone, Default)]
pub struct Sources {
    /// The files that were given, each with the version that its name is for.
    files: Vec<(Option<Version>, Templates)>,
    folders: Vec<PathBuf>,
    by_version: [OnceLock<Result<Templates, TemplatesError>>; 3],
}

impl Sources {
    pub fn add_file(&mut self, path: &Path) -> Result<(), TemplatesError> {
        self.files.push((version_of(path), read(path)?));
        self.by_version = Default::default();
        Ok(())
    }

    pub fn add_folder(&mut self, folder: PathBuf) {
        self.folders.push(folder);
        self.by_version = Default::default();
    }

    /// All the templates for a version. A file in a folder is read only now, when a model needs it.
    pub fn templates(&self, version: Version) -> &Result<Templates, TemplatesError> {
        self.by_version[version as usize].get_or_init(|| {
            let is_given = self.files.iter().any(|(own, _)| *own == Some(version));
            let found = self.folders.iter().filter(|_| !is_given).find_map(|folder| find(folder, version));
            let mut all = found.map(|path| read(&path)).transpose()?.unwrap_or_default();
            let given = self.files.iter().filter(|(own, _)| own.is_none_or(|own| own == version));
            all.extend(given.flat_map(|(_, templates)| templates.clone()));
            Ok(all)
        })
    }
}

/// Finds the file of standard templates for a version in a folder. If there are several, it takes the one whose name
/// sorts last, as that of the latest release.
fn find(folder: &Path, version: Version) -> Option<PathBuf> {
    let is_model = |path: &PathBuf| path.extension().is_some_and(|it| it.eq_ignore_ascii_case("ifc"));
    let paths = fs::read_dir(folder).ok()?.flatten().map(|entry| entry.path());
    paths.filter(|path| is_model(path) && version_of(path) == Some(version)).max()
}

/// The version in a name such as `Pset_IFC4.ifc` or `Pset_IFC4_ADD2_TC1.ifc`.
fn version_of(path: &Path) -> Option<Version> {
    let name = path.file_stem()?.to_str()?.to_ascii_uppercase();
    let mut parts = name.strip_prefix("PSET_")?.split('_');
    let is_release = |part: &str| ["ADD", "TC"].contains(&part.trim_end_matches(|c: char| c.is_ascii_digit()));
    let named = parts.next().filter(|_| parts.all(is_release))?;
    Version::ALL.into_iter().find(|version| version.short_name() == named)
}

fn read(path: &Path) -> Result<Templates, TemplatesError> {
    let error = |line, message| TemplatesError { path: path.to_owned(), line, message };
    let schema = SCHEMA.clone().map_err(|message| error(None, message))?;
    let file = fs::File::open(path).map_err(|it| error(None, it.to_string()))?;
    let model = AnyModel::from_reader(schema, file).map_err(|it| error(None, it.to_string()))?;
    // Our schema lacks most entities, so only those faults count that do not depend on a schema.
    let faults = model.read_findings().into_iter().filter(|it| it.severity == Severity::Error);
    if let Some(fault) = { faults }.find(|it| matches!(it.kind, FindingKind::Syntax | FindingKind::Reference)) {
        return Err(error(fault.line, fault.message));
    }
    let named = |set: Node<'_>| Some((set.text("Name")?.to_owned(), Arc::new(SetTemplate::of(set))));
    let templates: Templates = all(&model, "IfcPropertySetTemplate").filter_map(named).collect();
    if templates.is_empty() { Err(error(None, "it has no IfcPropertySetTemplate".to_owned())) } else { Ok(templates) }
}

impl SetTemplate {
    fn of(set: Node<'_>) -> Self {
        let (kind, owners) = (set.text("TemplateType").unwrap_or_default(), set.text("ApplicableEntity"));
        let named = |member: Node<'_>| Some((member.text("Name")?.to_owned(), MemberTemplate::of(member)));
        // A performance-driven template names the entities that are measured, but its sets are given to the
        // IfcPerformanceHistory of such an entity.
        let history = (kind == "PSET_PERFORMANCEDRIVEN").then_some("IfcPerformanceHistory");
        Self {
            owners: owners.unwrap_or_default().split(',').chain(history).filter_map(Owner::of).collect(),
            is_for_types: !kind.ends_with("OCCURRENCEDRIVEN"),
            is_for_occurrences: !kind.ends_with("TYPEDRIVENONLY"),
            members: set.follow("HasPropertyTemplates").into_iter().filter_map(named).collect(),
        }
    }
}

impl Owner {
    /// Reads `IfcWall` or `IfcWall/PARAPET`. Some templates put the entity's part of the specification in front, as in
    /// `IFCKERNEL/IfcProduct`, or add `[PerformanceHistory]`.
    fn of(text: &str) -> Option<Self> {
        let text = text.replace("[PerformanceHistory]", "");
        let parts: Vec<_> = text.split('/').map(str::trim).filter(|part| !part.is_empty()).collect();
        let parts = &parts[usize::from(parts.get(1).is_some_and(|part| part.starts_with("Ifc")))..];
        Some(Self { entity: (*parts.first()?).to_owned(), predefined_type: parts.get(1).map(|&it| it.to_owned()) })
    }
}

impl MemberTemplate {
    fn of(member: Node<'_>) -> Self {
        let strings = list(|value: Content<'_>| value.as_str().map(str::to_owned));
        let values = |enumeration| Node::required(enumeration, "EnumerationValues", strings).ok();
        Self {
            entity: KINDS.iter().find(|(kind, _)| member.text("TemplateType") == Some(kind)).map(|&(_, it)| it),
            measure: member.text("PrimaryMeasureType").map(str::trim).filter(|it| !it.is_empty()).map(str::to_owned),
            values: member.follow("Enumerators").pop().and_then(values),
        }
    }
}
