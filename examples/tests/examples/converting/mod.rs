//! Conversions between the versions of IFC, with our mapping and its steps.

#[cfg(all(feature = "ifc2x3", feature = "ifc4", feature = "ifc4x3_add2"))]
mod bindings;
mod corpus;
mod downwards;
mod upwards;

use express_ifc::runtime::AnyModel;
use express_ifc::runtime::convert::Conversion;

use crate::models::{assert_valid, text};
use crate::shared;

const VERSIONS: [&str; 3] = [IFC2X3, IFC4, IFC4X3];
const IFC2X3: &str = "IFC2X3";
const IFC4: &str = "IFC4";
const IFC4X3: &str = "IFC4X3_ADD2";

fn fault(name: &str) -> AnyModel {
    express_interpreter::open(shared("faults/convert").join(name)).unwrap()
}

/// A result as its file gives it, with its report.
struct Converted {
    model: AnyModel,
    report: Conversion,
}

/// Converts, and checks that each instance is accounted for and that each reference leads somewhere.
#[track_caller]
fn convert(source: &AnyModel, to: &str) -> Converted {
    let target = express_interpreter::find_schema(to).unwrap();
    let (result, report) = source.clone().convert(target, &express_ifc::mapping()).unwrap();
    let model = AnyModel::from_reader(target, text(&result).as_bytes()).unwrap();
    let ended = report.changes.iter().filter(|it| it.kind.ends_instance()).flat_map(|it| &it.instances);
    let kept: Vec<_> = model.instances().map(|it| it.number()).take(report.kept as usize).collect();
    let mut all: Vec<_> = kept.iter().chain(ended).copied().collect();
    let mut before: Vec<_> = source.instances().map(|it| it.number()).collect();
    assert!(before.iter().filter(|&&number| model.instance(number).is_some()).eq(&kept));
    all.sort_unstable();
    before.sort_unstable();
    assert!(all == before && report.read == all.len() as u64);
    assert_eq!(model.instances().count() as u64, report.kept + report.added);
    assert_eq!(model.read_findings(), []);
    Converted { model, report }
}

impl Converted {
    /// Checks that the result has each of these pieces of Part 21.
    #[track_caller]
    fn has(&self, pieces: &[&str]) -> &Self {
        let text = text(&self.model);
        pieces.iter().for_each(|piece| assert!(text.contains(piece), "no {piece} in:\n{text}{}", self.report));
        self
    }

    /// Checks that the result is valid, and that it has just these losses, each written as its kind and its subject.
    #[track_caller]
    fn loses(&self, expected: &[&str]) -> &Self {
        let losses = self.report.changes.iter().filter(|it| it.kind.is_loss());
        assert_eq!(Vec::from_iter(losses.map(|it| format!("{} {}", it.kind, it.subject))), expected, "{}", self.report);
        assert_valid(&self.model);
        self
    }

    #[track_caller]
    fn reports(&self, start: &str) -> &Self {
        assert!(self.report.to_string().lines().any(|line| line.starts_with(start)), "no {start} in:\n{}", self.report);
        self
    }
}
