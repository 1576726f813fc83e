//! Rules that are answered from an index give what they give when each member is tried.

use std::collections::BTreeSet;

use express_ir::{Input, Options};
use express_language_tests::lookups;
use express_runtime::{AnyModel, Coverage, FindingKind, Report};

use crate::back_ends::{BackEnds, interpret, read};

const PATH: &str = "schemas/lookups.exp";
/// More members than an aggregate needs to get an index.
const COUNT: u64 = 36;
const PLACES: u64 = 100;
const ITEMS: u64 = 200;

fn options(unoptimised: bool) -> Options {
    Options { inputs: vec![Input::File(PATH.into())], unoptimised, ..Options::default() }
}

#[test]
fn each_shape_is_matched_and_no_near_miss() {
    let schema = express_ir::compile(&options(false)).unwrap().schema.unwrap();
    let has_join = |code: &dyn std::fmt::Debug| format!("{code:?}").contains("Join(");
    for rule in schema.rules.values().filter(|rule| rule.declaration.name != "looped") {
        for clause in &rule.code.body.clauses {
            let name = &*clause.declaration.name;
            assert_eq!(has_join(clause), rule.declaration.name == "indexed" && name != "by_function", "{name}");
        }
    }
    assert!(schema.rules.values().any(|rule| has_join(&rule.code.body.block)));
    assert!(schema.functions.values().any(|function| has_join(function)));
    assert!(schema.entities.values().any(|entity| has_join(entity)));
}

struct Random {
    random: fastrand::Rng,
    /// How many different values an attribute takes.
    variety: u64,
    /// The one attribute that has ill-typed values, and how many in a hundred.
    faults: (usize, u8),
    has_unset: bool,
}

impl Random {
    fn value(&mut self, attribute: usize, sound: String) -> String {
        if attribute == self.faults.0 && self.random.u8(..100) < self.faults.1 { "#999".to_owned() } else { sound }
    }

    fn optional(&mut self, attribute: usize, sound: String) -> String {
        if self.has_unset && self.random.u8(..5) == 0 { "$".to_owned() } else { self.value(attribute, sound) }
    }

    fn number(&mut self) -> u64 {
        self.random.u64(..self.variety)
    }

    fn some(&mut self, attribute: usize, first: u64, count: u64) -> String {
        let ids = self.random.choose_multiple(first..first + COUNT, count as usize);
        ids.into_iter().map(|id| self.value(attribute, format!("#{id}"))).collect::<Vec<_>>().join(",")
    }

    fn records(&mut self, number: u64) -> String {
        let [at, name, size, text] = [(); 4].map(|()| self.number());
        let (at, note) = (self.value(0, format!("{at}.")), self.optional(1, "'a'".to_owned()));
        let (name, size) = (self.optional(2, format!("'n{name}'")), self.value(3, size.to_string()));
        let spot = format!("#{}", PLACES + self.random.u64(..COUNT));
        let (spot, text) = (self.optional(4, spot), self.optional(5, format!("'n{}'", text % 3)));
        let items = self.some(6, ITEMS, number % 3);
        let (place, item, label) = (PLACES + number, ITEMS + number, 300 + number);
        format!(
            "#{place}=PLACE(({at},0.),{note});#{item}=ITEM({name},{size},{spot});#{label}=LABEL({text},({items}));\n"
        )
    }
}

fn random_model(seed: u64) -> String {
    let faults = (seed as usize % 12, [3, 30][seed as usize / 12 % 2]);
    let (variety, has_unset) = ([4, 60, 5000][(seed + seed / 12) as usize % 3], seed % 5 < 3);
    let mut random = Random { random: fastrand::Rng::with_seed(seed), variety, faults, has_unset };
    let records: String = (0..COUNT).map(|number| random.records(number)).collect();
    let lists = [random.some(7, ITEMS, COUNT - 2), random.some(99, ITEMS, 12), random.some(8, PLACES, COUNT)];
    format!("{records}#1=CRATE(({}));", lists.join("),("))
}

fn validate(model: &AnyModel) -> Report {
    model.validate_with(&express_runtime::Options::new().coverage(true).threads(1)).unwrap()
}

fn verdicts(it: &Coverage) -> [u64; 4] {
    [it.times_true, it.times_false, it.times_unknown, it.times_failed]
}

#[test]
fn random_models_get_the_same_verdicts_and_findings() {
    let (optimised, as_written) = (BackEnds::of::<lookups::Schema>(PATH), interpret(&options(true)));
    let mut seen = BTreeSet::new();
    for records in (0..24).map(random_model) {
        let expected = validate(&read(as_written, &records));
        assert!(expected.findings.iter().all(|finding| finding.kind != FindingKind::Evaluation), "{records}");
        for model in optimised.read(&records).0 {
            assert_eq!(validate(&model), expected, "in\n{records}");
        }
        let coverage = expected.coverage.unwrap();
        for built_in in coverage.iter().filter(|it| it.rule.contains("built_in")) {
            let by_hand = coverage.iter().find(|it| it.rule == built_in.rule.replace("built_in", "by_hand")).unwrap();
            assert_eq!(verdicts(built_in), verdicts(by_hand), "{} in\n{records}", built_in.rule);
        }
        seen.extend(coverage.iter().map(|it| (it.rule.clone(), verdicts(it).map(|count| count > 0))));
    }
    // Each rule must have had two different verdicts, and most must have been turned from FALSE into UNKNOWN.
    let rules: BTreeSet<_> = seen.iter().map(|(rule, _)| rule).collect();
    let has = |rule: &str, verdict: usize| seen.iter().any(|(own, verdicts)| own == rule && verdicts[verdict]);
    assert!(rules.iter().all(|rule| (0..3).filter(|&verdict| has(rule, verdict)).count() >= 2), "{seen:?}");
    assert!(rules.iter().filter(|rule| has(rule, 1) && has(rule, 2)).count() + 2 >= rules.len(), "{seen:?}");
}

/// With this many items, trying each pair would take minutes.
#[test]
fn a_large_model_is_settled_without_trying_each_pair() {
    const MANY: u64 = 20_000;
    let item = |id| format!("#{id}=ITEM('n{}',{id},$);#{}=LABEL('n1',(#{id}));", id % 2, id + MANY);
    let all = (1..=MANY).map(|id| format!("#{id}")).collect::<Vec<_>>().join(",");
    let records = format!("{}#{}=CRATE(({all}),({all}),());", String::from_iter((1..=MANY).map(item)), 3 * MANY);
    let rules =
        ["indexed.by_name", "indexed.in_key", "indexed.by_instance", "crate.built_in_in", "crate.built_in_unique"];
    let options = rules.into_iter().fold(express_runtime::Options::new(), express_runtime::Options::rule);
    let report =
        read(<lookups::Schema as express_runtime::Bindings>::schema(), &records).validate_with(&options).unwrap();
    let found: Vec<_> = report.findings.iter().map(|it| (it.rule.as_deref().unwrap(), it.culprits.len())).collect();
    assert_eq!((found, report.rules_unknown), (vec![("crate.built_in_in", 0), ("indexed.by_name", MANY as usize)], 0));
}
