//! One program for every version.

use express_ifc::{OpenAsError, ifc4, open_as};

use crate::models::text;
use crate::{example, real_models, run, shared};

#[test]
#[ignore = "needs ../shared"]
fn walls_lists_the_walls_of_each_version() {
    for (model, walls) in [("duplex.ifc", 57), ("fzk-haus.ifc", 13), ("construction-scheduling-task.ifc", 4)] {
        let [out, _] = run(example("walls").arg(real_models().join(model)));
        assert_eq!(out.lines().filter(|line| line.starts_with('#')).count(), walls, "{model}");
    }
}

#[test]
fn a_file_of_no_enabled_version_is_refused() {
    let error = open_as::<ifc4::Schema>("surfaces.ifc").unwrap_err();
    assert!(matches!(error, OpenAsError::NotEnabled(_)) && error.to_string().contains("IFC4X3_ADD2"), "{error}");
}

#[test]
#[ignore = "needs ../shared"]
fn open_as_runs_the_steps() {
    let (model, report) = open_as::<ifc4::Schema>(shared("faults/convert/fixed-support.ifc")).unwrap();
    assert!(report.is_complete() && text(&model).contains("('pinned',IFCBOOLEAN(.T.),"), "{report}");
}
