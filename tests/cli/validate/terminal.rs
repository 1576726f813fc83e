use std::io;
use std::process::Stdio;

use crate::support::{Folder, ended, run};

#[test]
fn control_characters_of_a_model_are_never_raw() {
    let folder = Folder::new();
    let controls = "\u{1b}[2J\u{7}\u{9b}\u{202e}\\X\\1B\\X\\0D";
    let records = format!("#1=RING('{controls}','{controls}',2.,$);#2=RING('{controls}',1.,2.,$);#3={controls}(1);");
    folder.derive("values.stp", "good.stp", "#1=RING('a',1.,2.,$);", &records);
    folder.derive("header.stp", "good.stp", "RINGS", controls);
    for format in ["text", "json", "sarif"] {
        folder.run(&format!("validate values.stp header.stp --format {format}"), 2).prints("[2J").has_no_controls();
        folder.run(&format!("validate header.stp --schema rings.exp --format {format}"), 1).has_no_controls();
    }
}

#[test]
#[cfg(unix)]
fn control_characters_of_a_file_name_are_never_raw() {
    let folder = Folder::new();
    let [model, schema, missing] =
        ["stp", "exp", "none"].map(|extension| format!("a\u{1b}[2J\u{9b}\u{202e}.{extension}"));
    folder.write(&model, folder.read("bad.stp")).write(&schema, "SCHEMA");
    for format in ["text", "json", "sarif"] {
        folder.run(&format!("validate {model} {missing} --format {format}"), 2).prints("2J").has_no_controls();
    }
    for (line, status) in [
        (format!("check {schema}"), 1),
        (format!("check {missing}"), 2),
        (format!("rings.exp -o {missing} --verify"), 1),
    ] {
        folder.run(&line, status).tells("[2J").has_no_controls();
    }
}

#[test]
fn a_closed_pipe_is_quiet_and_keeps_the_verdict() {
    let folder = Folder::new();
    for (line, status) in [
        ("validate good.stp", 0),
        ("validate good.stp bad.stp", 1),
        ("validate bad.stp --format json", 1),
        ("validate bad.stp --format sarif", 1),
        ("rings.exp", 0),
        ("diff rings.exp rings.exp", 0),
        ("graph rings.exp ring", 0),
        ("completions bash", 0),
    ] {
        let (_, writer) = io::pipe().unwrap();
        let child = folder.command(line).stdout(writer).stderr(Stdio::piped()).spawn().unwrap();
        assert_eq!(ended(child.wait_with_output().unwrap(), status).err, "", "{line}");
    }
}

#[test]
fn there_is_no_colour_off_a_terminal_or_with_no_color() {
    let folder = Folder::new();
    folder.write("broken.exp", "SCHEMA");
    for line in ["validate bad.stp", "check broken.exp"] {
        folder.run(line, 1).has_no_controls();
        let forced = run(folder.command(line).env("CLICOLOR_FORCE", "1"), 1);
        assert!((forced.out + &forced.err).contains("\u{1b}["), "{line}");
        run(folder.command(line).env("CLICOLOR_FORCE", "1").env("NO_COLOR", "1"), 1).has_no_controls();
    }
}
