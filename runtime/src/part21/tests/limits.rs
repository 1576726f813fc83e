use std::io::{self, Read};

use super::*;
use crate::part21::MAX_PROBLEMS;
use crate::store::MAX_NESTING;

#[test]
fn nesting_is_limited() {
    for open in ["(", "T("] {
        let nested = |depth| format!("#1=A({}1{});", open.repeat(depth), ")".repeat(depth));
        assert_eq!(*load(nested(MAX_NESTING)).problems, []);
        for depth in [MAX_NESTING + 1, 100_000] {
            let error = read(&file(nested(depth))[..], 2).unwrap_err();
            assert_eq!(error.to_string(), "line 7: values are nested more than 64 deep");
        }
    }
}

#[test]
fn brackets_in_a_string_are_not_nesting_wherever_the_block_is_cut() {
    assert_eq!(*load(format!("#1=A(';#2=B{};');", "(".repeat(200))).problems, []);
}

#[test]
fn an_endless_record_is_refused() {
    for filler in [b'x', b';'] {
        let start = format!("{HEAD}#1=A(/*");
        assert_eq!(
            passed_limit(super::run(&mut start.as_bytes().chain(io::repeat(filler)), 2, 1000)),
            Limit::RecordSize
        );
    }
}

#[test]
fn problems_beyond_the_limit_are_counted() {
    let bytes = file(format!("#1=A({}1);", "x,".repeat(MAX_PROBLEMS + 5)));
    let problems = read(&bytes[..], 2).unwrap().problems;
    assert_eq!(problems.len(), MAX_PROBLEMS + 1);
    assert_eq!(problems[MAX_PROBLEMS].message, "5 more tokens that are no value are not listed");
    assert!(problems[MAX_PROBLEMS].is_error);
}

#[test]
fn a_run_of_garbage_is_one_problem_and_is_kept() {
    for piece in [";", "x;", "#;", "'a'; ", "1;\n", "x;/* a */"] {
        let source = format!("#1=A(1);\n{};\n#2=A(2);", piece.repeat(5000));
        let document = read_in_blocks(&file(&source), 2, 512).unwrap();
        assert_eq!((document.problems.len(), document.store.len()), (1, 3), "{piece}");
        assert!(data(&document) == source, "{piece}");
    }
}

#[test]
fn broken_records_past_the_limit_are_all_kept_and_counted() {
    let (count, mut source) = (3 * MAX_PROBLEMS, Vec::new());
    for round in 1..=2 {
        let run = format!("{}#{round}0=;\nA(;\n", "#1;\nA(;\n".repeat(count));
        source.extend([run.as_bytes(), format!("#{round}1=B(#{round}0,'").as_bytes(), b"\xE9');\n"].concat());
        source.extend(b"A(;\nENDSEC;\nDATA;\nA(;\n");
    }
    let document = read_in_blocks(&file(&source), 2, 4096).unwrap();
    let (store, problems) = (&document.store, &document.problems);
    assert_eq!(store.len() as usize, 2 * (2 * count + 5));
    let expected = source.split(|&byte| byte == 0xE9).map(String::from_utf8_lossy).collect::<Vec<_>>();
    assert!(data(&document) + "\n" == expected.join("\\X2\\00E9\\X0\\"));
    for id in [10, 20] {
        let [broken, user] = [id, id + 1].map(|id| store.index_of(id).unwrap());
        assert_eq!(store.cells(user)[0].reference(), Some(broken));
        assert_eq!(store.broken_text(broken), Some(format!("#{id}=;").as_bytes()));
        assert!(document.has_guessed_text(user) && problems.iter().any(|problem| problem.instance == Some(user)));
    }
    let counts = problems[problems.len() - 2..].iter().map(|problem| &problem.message[..]).collect::<Vec<_>>();
    assert_eq!(
        counts,
        ["110008 more broken records are not listed", "49999 more ids that are used twice are not listed"]
    );
}

#[test]
fn long_values_survive_the_joining_of_blocks() {
    let record = |id| format!("#{id}=A('{}',({}.T.),{});", "s".repeat(70_000), "$,".repeat(70_000), i64::MAX - id);
    let source = [record(1), record(2), record(3)].join("\n");
    assert!(data(&read_in_blocks(&file(&source), 2, 4096).unwrap()) == source);
}
