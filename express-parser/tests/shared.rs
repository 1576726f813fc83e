//! The published schemas and pages in `../shared`.

mod common;

use std::fs;
use std::path::{Path, PathBuf};

use common::parse_clean;
use express_parser::{Sources, parse, schema_names};

fn entries(folder: impl AsRef<Path>) -> Vec<PathBuf> {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../shared").join(folder);
    let paths: Vec<_> =
        fs::read_dir(folder).expect("../shared is missing").map(|entry| entry.unwrap().path()).collect();
    assert!(!paths.is_empty());
    paths
}

#[test]
#[ignore = "needs ../shared"]
fn every_valid_schema_parses() {
    for path in entries("schemas").into_iter().flat_map(entries) {
        let (name, bytes) = (path.file_name().unwrap().to_str().unwrap(), fs::read(&path).unwrap());
        if name.starts_with("fail_") {
            assert!(parse(&mut Sources::new(), name, &bytes).has_errors(), "{name}");
            continue;
        }
        let (_, parsed) = parse_clean(name, &bytes);
        assert!(!parsed.is_page, "{name}");
        assert_eq!(schema_names(&bytes), parsed.schemas.iter().map(|it| &*it.name.name).collect::<Vec<_>>());
        // The same text amid prose gives as many declarations.
        let (_, page) = parse_clean("page.txt", [b"Some prose.\n", &bytes[..], b"\nThe end."].concat());
        let counts = [parsed, page].map(|it| it.schemas.iter().map(|schema| schema.declarations.len()).sum::<usize>());
        assert_eq!(counts[0], counts[1], "{name}");
    }
}

#[test]
#[ignore = "needs ../shared"]
fn each_page_gives_one_entity_or_one_schema() {
    for path in entries("spec-pages") {
        let (_, parsed) = parse_clean("page.txt", fs::read(&path).unwrap());
        let in_schemas: Vec<_> = parsed.schemas.iter().map(|it| it.declarations.len()).collect();
        let expected = if path.ends_with("trimmed-curve.txt") { (0, vec![12]) } else { (1, vec![]) };
        assert!(parsed.is_page);
        assert_eq!((parsed.loose.len(), in_schemas), expected, "{path:?}");
    }
}
