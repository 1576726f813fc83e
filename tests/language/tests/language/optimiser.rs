//! Rewritten rules give what the rules give as they are written.

use std::sync::LazyLock;

use express_ir::{Input, Options};
use express_language_tests::graphs;
use express_runtime::{AnyModel, Finding, FindingKind, Schema};

use crate::back_ends::{BackEnds, Models, interpret, read};
use crate::notation::Notation;

const PATH: &str = "schemas/graphs.exp";

fn options(unoptimised: bool) -> Options {
    Options { inputs: vec![Input::File(PATH.into())], unoptimised, ..Options::default() }
}

static OPTIMISED: LazyLock<BackEnds> = LazyLock::new(|| BackEnds::of::<graphs::Schema>(PATH));
static AS_WRITTEN: LazyLock<&Schema> = LazyLock::new(|| interpret(&options(true)));

#[test]
fn each_shape_is_matched_and_no_near_miss() {
    let schema = express_ir::compile(&options(false)).unwrap().schema.unwrap();
    let functions = schema.functions.values().map(|function| &function.declaration);
    let rules = schema.entities.values().flat_map(|entity| &entity.rules).map(|rule| &rule.declaration);
    let all = functions.chain(rules).chain(schema.rules.values().map(|rule| &rule.declaration));
    let rewritten = all.filter(|it| it.rewrites.iter().any(|note| !note.contains("USEDIN becomes a SET")));
    assert_eq!(
        rewritten.map(|it| &*it.name).collect::<Vec<_>>().join(" "),
        "above above_as_first above_sparingly is_in is_open is_open_when_bolted views_of \
         hoisted_size joined joined_through_derived near_joined remarked typed"
    );
    let joined = format!("{:?}", schema.rules.values().next().unwrap().code.body);
    assert_eq!(joined.matches("Candidates").count(), 4);
    // The pass `index` takes over what `join` leaves: tests of an OPTIONAL attribute, and two of its near misses.
    let near = format!("{:?}", schema.rules.values().find(|it| it.declaration.name == "near_joined").unwrap());
    assert_eq!([&joined, &near].map(|it| it.matches("Join(").count()), [2, 2]);
    assert!(!near.contains("Candidates"));
    assert!(include_str!(concat!(env!("OUT_DIR"), "/graphs.rs")).contains("/// Rewritten: Its recursion is one walk"));
}

/// The ids of each sort of instance in a random model.
const PARTS: (u64, u64) = (1, 8);
const ELEMENTS: (u64, u64) = (1, 10);
const SPACES: (u64, u64) = (11, 13);
const PRODUCTS: (u64, u64) = (20, 25);

struct Graph {
    random: fastrand::Rng,
    has_circles: bool,
    /// How many values in a hundred are missing or ill typed.
    faults: u8,
}

impl Graph {
    fn value(&mut self, sound: String) -> String {
        let faulty = self.random.choice(["$", "#99", "'x'", "#13", "#1", "#30"]).unwrap();
        if self.random.u8(..100) < self.faults { faulty.to_owned() } else { sound }
    }

    fn size(&mut self) -> String {
        let size = self.random.u8(2..=3);
        self.value(size.to_string())
    }

    fn one(&mut self, (first, last): (u64, u64)) -> String {
        let id = if first > last { "$".to_owned() } else { format!("#{}", self.random.u64(first..=last)) };
        self.value(id)
    }

    fn optional(&mut self, ids: (u64, u64)) -> String {
        if self.random.bool() { self.one(ids) } else { "$".to_owned() }
    }

    fn many(&mut self, ids: (u64, u64)) -> String {
        let count = if ids.0 > ids.1 { 0 } else { self.random.usize(..=2) };
        let members: Vec<_> = (0..count).map(|_| self.one(ids)).collect();
        self.value(format!("({})", members.join(",")))
    }

    fn before(&self, id: u64, all: (u64, u64)) -> (u64, u64) {
        if self.has_circles { all } else { (all.0, id - 1) }
    }

    fn record(&mut self, id: u64) -> String {
        let below = self.before(id, ELEMENTS);
        match id {
            1..=8 => {
                let name = self.random.choice(["PART", "FLAT_PART"]).unwrap();
                format!("{name}({},{},{})", self.size(), self.optional(below), self.many(below))
            }
            9..=10 => format!("STYLE({})", self.one(below)),
            11..=13 => format!("SPACE({})", self.size()),
            14..=17 => format!("VIEW({},{},{})", self.many(PARTS), self.one(SPACES), self.optional(PARTS)),
            18..=19 => format!("REMARK({},{})", self.many(PARTS), self.value("'a'".to_owned())),
            20..=25 => "PRODUCT()".to_owned(),
            30 => "STRANGER(#1)".to_owned(),
            _ => {
                let piece = self.random.u64(PRODUCTS.0 + 1..=PRODUCTS.1);
                let (above, piece) = (self.before(piece, PRODUCTS), self.value(format!("#{piece}")));
                match self.random.u8(..12) {
                    0 => format!("RIVALRY(*,{piece},{})", self.optional(above)),
                    1..6 => format!("BOLTING({},{piece},{})", self.one(above), self.optional(PRODUCTS)),
                    _ => format!("NESTING({},{piece},{})", self.one(above), self.optional(PRODUCTS)),
                }
            }
        }
    }
}

fn random_model(seed: u64) -> String {
    let faults = [0, 2, 10][seed as usize % 3];
    let mut graph = Graph { random: fastrand::Rng::with_seed(seed), has_circles: seed.is_multiple_of(4), faults };
    let mut records: Vec<_> = (1..=34).map(|id| format!("#{id}={};", graph.record(id))).collect();
    graph.random.shuffle(&mut records);
    records.join("\n")
}

/// Only a failure may have become a verdict. Gives how many violations the two have in common.
#[track_caller]
fn compare(optimised: &Models, as_written: &AnyModel, records: &str) -> usize {
    for instance in as_written.instances() {
        for name in instance.attributes().filter(|name| instance.attribute(name).is_ok()) {
            let number = instance.number();
            let expected = Notation::Plain.of(as_written, number, name);
            assert_eq!(optimised.value(number, name), expected, "#{number}.{name} in\n{records}");
        }
    }
    let (mut found, mut expected) = (optimised.findings(), as_written.validate().findings);
    let subject = |finding: &Finding| (finding.instance, finding.rule.clone());
    let failed: Vec<_> = expected.iter().filter(|it| it.kind == FindingKind::Evaluation).map(subject).collect();
    for findings in [&mut found, &mut expected] {
        findings.retain(|finding| !failed.contains(&subject(finding)));
    }
    assert_eq!(found, expected, "in\n{records}");
    found.iter().filter(|finding| finding.rule.is_some()).count()
}

#[test]
fn random_graphs_get_the_same_values_and_findings() {
    let violations = (0..240).map(random_model).map(|it| compare(&OPTIMISED.read(&it), &read(&AS_WRITTEN, &it), &it));
    assert!(violations.sum::<usize>() > 2400);
}

#[test]
fn a_ladder_of_diamonds_is_settled_without_trying_each_path() {
    let rungs = (1..200)
        .flat_map(|level| [0, 1, 2, 3].map(|it| (10 * level + it, 10 * level + it / 2, 10 * level + 10 + it % 2)));
    let nestings = rungs.map(|(id, whole, piece)| format!("#{}=NESTING(#{whole},#{piece},$);", 10_000 + id));
    let products = (1..=200).flat_map(|level| [0, 1].map(|side| format!("#{}=PRODUCT();", 10 * level + side)));
    let ladder: String = products.chain(nestings).collect();
    assert_eq!(OPTIMISED.read(&ladder).summary(), ["#0 global joined_through_derived.few"]);
    let closed = OPTIMISED.read(&format!("{ladder}#1=NESTING(#2000,#1990,$);")).summary();
    assert!(
        closed.contains(&"#1 where nesting.open".to_owned()) && !closed.concat().contains("evaluation"),
        "{closed:?}"
    );
}
