//! One program for several STEP protocols.

use crate::{example, real_models, run};

#[test]
#[ignore = "needs ../shared"]
fn bill_of_materials_prints_the_tree_of_an_assembly() {
    let [out, _] = run(example("bill_of_materials").arg(real_models().join("../step/as1-oc-214.stp")));
    let expected = r#"1 x "as1"
  1 x "rod-assembly"
    2 x "nut"
    1 x "rod"
  2 x "l-bracket-assembly"
    3 x "nut-bolt-assembly"
      1 x "nut"
      1 x "bolt"
    1 x "l-bracket"
  1 x "plate"
"#;
    assert_eq!(out, expected);
}

#[test]
#[ignore = "needs ../shared"]
fn bill_of_materials_reads_each_protocol_and_warns_of_what_does_not_fit() {
    for model in ["nist-ctc-02-ap203e2.stp", "fusion-ap214e3.stp", "nx-ap242e2.stp"] {
        let [out, _] = run(example("bill_of_materials").arg(real_models().join("../cad").join(model)));
        assert!(out.starts_with("1 x "), "{out}");
    }
    let [_, warning] = run(example("bill_of_materials").arg(real_models().join("../cad/package-ap210e2.stp")));
    assert!(warning.contains("has no entity PACKAGE"), "{warning}");
}
