//! Evaluation that would not end, and nesting at the parser's limit, on a small stack.

use std::fmt::Write;

use express_ir::{Input, Options};
use express_language_tests::runaways;
use express_runtime::EvalError::{self, Cycle, TooDeep, TooLarge, TooManySteps};
use express_runtime::FindingKind;

use crate::back_ends::{BackEnds, Models, interpret, read};
use crate::notation::Notation;

const LINKS: u64 = 20_000;

fn on_small_stack(test: impl FnOnce() + Send) {
    std::thread::scope(|scope| {
        std::thread::Builder::new().stack_size(2 << 20).spawn_scoped(scope, test).unwrap().join().unwrap();
    });
}

fn models(records: impl Iterator<Item = String>) -> Models {
    BackEnds::of::<runaways::Schema>("schemas/runaways.exp").read(&records.collect::<String>())
}

/// Each method is an item of the schema's `method`, and each instance gets a finding.
fn assert_stopped(methods: &[(&str, EvalError)]) {
    on_small_stack(|| {
        let records = (1..).zip(methods).map(|(id, (method, _))| format!("#{id}=RUNAWAY(.{method}.);"));
        let findings = models(records).findings();
        assert_eq!(findings.len(), methods.len());
        for (finding, (method, error)) in findings.iter().zip(methods) {
            assert_eq!(finding.kind, FindingKind::Evaluation);
            assert!(finding.message.contains(&error.to_string()), "{method}: {}", finding.message);
        }
    });
}

#[test]
fn endless_recursion_is_too_deep() {
    assert_stopped(&[("RECURSION", TooDeep)]);
    assert_stopped(&[("PROCEDURE_RECURSION", TooDeep)]);
}

#[test]
fn endless_work_takes_too_many_steps() {
    assert_stopped(&[("ENDLESS_LOOP", TooManySteps)]);
    // Once a rule has run away it gets a short budget, which keeps the rest of these quick.
    let rest = ["LONG_COUNT", "CALL_TREE", "SHARED_LISTS", "WIDE_PATTERN", "LONG_NUMBER", "DOUBLED_LIST"];
    assert_stopped(&[&[("REPETITION", TooLarge)], &rest.map(|method| (method, TooManySteps))[..]].concat());
}

#[test]
fn growing_values_are_too_large() {
    for method in ["DOUBLED_TEXT", "DOUBLED_BITS", "NESTED_LISTS", "NESTED_INSTANCES", "REPETITION", "FAR_INDEX"] {
        assert_stopped(&[(method, TooLarge)]);
    }
}

#[test]
fn a_rule_that_runs_away_on_thousands_of_instances_does_so_at_length_only_once() {
    // With its full budget, each of these would be too large before it ran out of steps.
    let mut methods = vec![("DOUBLED_TEXT", TooManySteps); 2500];
    methods[0] = ("REPETITION", TooLarge);
    assert_stopped(&methods);
}

#[test]
fn a_long_chain_gets_a_verdict_in_either_order() {
    let link = |id| if id == 1 { "#1=CHAIN($);".to_owned() } else { format!("#{id}=CHAIN(#{});", id - 1) };
    on_small_stack(|| {
        for models in [models((1..=LINKS).map(link)), models((1..=LINKS).rev().map(link))] {
            assert_eq!(models.summary(), [format!("#{LINKS} where chain.low")]);
        }
    });
}

#[test]
fn a_long_cycle_cannot_be_evaluated() {
    on_small_stack(|| {
        let findings = models((1..=1000).map(|id| format!("#{id}=CHAIN(#{});", id % 1000 + 1))).findings();
        assert_eq!(findings.len(), 1000);
        assert!(findings.iter().all(|finding| finding.message.contains(&Cycle.to_string())));
    });
}

#[test]
fn the_deepest_nesting_generates_and_runs() {
    const NESTING: usize = 125;
    let nest = |open: &str, core: &str, close: &str| [&open.repeat(NESTING), core, &close.repeat(NESTING)].concat();
    let bodies = [
        (format!("RETURN (n{});", " + n".repeat(510)), "511"),
        (format!("RETURN ({});", nest("n + (", "n", ")")), "126"),
        (format!("RETURN ({});", nest("TRUE AND (", "n > 0", ")")), "TRUE"),
        (format!("RETURN ({});", nest("NVL(?, ", "n", ")")), "1"),
        (nest("IF n > 0 THEN ", "RETURN (2);", " END_IF;"), "2"),
        (nest("REPEAT i := 1 TO n UNTIL FALSE; ", "RETURN (3);", " END_REPEAT;"), "3"),
        (nest("CASE n OF 1 : ", "RETURN (4);", " END_CASE;"), "4"),
        (format!("CASE n OF {} 1 : RETURN (5); END_CASE;", "0 : RETURN (0);".repeat(1000)), "5"),
    ];
    let (mut attributes, mut functions) = (String::new(), String::new());
    for (number, (body, _)) in bodies.iter().enumerate() {
        writeln!(attributes, "a{number} : GENERIC := f{number}(1);").unwrap();
        writeln!(functions, "FUNCTION f{number}(n : INTEGER) : GENERIC; {body} END_FUNCTION;").unwrap();
    }
    let path = concat!(env!("CARGO_TARGET_TMPDIR"), "/deep.exp");
    std::fs::write(path, format!("SCHEMA deep; ENTITY e; DERIVE {attributes} END_ENTITY; {functions} END_SCHEMA;"))
        .unwrap();
    on_small_stack(|| {
        assert!(express_codegen::Config::new().schema(path).generate().unwrap().rust.contains("fn f7("));
        let schema = interpret(&Options { inputs: vec![Input::File(path.into())], ..Options::default() });
        let model = read(schema, "#1=E();");
        for (number, (_, expected)) in bodies.iter().enumerate() {
            assert_eq!(Notation::Plain.of(&model, 1, &format!("a{number}")), *expected);
        }
    });
}
