//! The specification pages, as people saved them, through to running code.

use crate::support::{Project, express_gen, shared, succeed};

#[test]
#[ignore = "needs ../shared"]
fn each_rule_of_each_page_holds_and_fails() {
    let project = Project::package("pages", "2024", "");
    for (module, page, options) in [
        ("torus", "toroidal-surface", &[][..]),
        ("rational", "rational-bspline-surface", &[]),
        ("trimmed_ifc4", "rectangular-trimmed-surface-ifc4", &[]),
        ("trimmed_ifc4x3", "rectangular-trimmed-surface-ifc4x3", &[]),
        ("curve", "trimmed-curve", &[]),
        ("curve_bound", "trimmed-curve", &["--bind", "IfcCurveDim=crate::curve_dim"]),
    ] {
        let output = project.path(&format!("src/{module}.rs"));
        succeed(express_gen().arg(shared(&format!("spec-pages/{page}.txt"))).args(options).arg("-o").arg(output));
    }
    project.write("src/main.rs", include_str!("fixtures/pages.rs"));
    assert_eq!(project.cleanly("run"), "all hold and fail\n");
}
