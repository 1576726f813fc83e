//! The lines in the remarks of project rules that speak to the compiler. Being remarks, they keep a file valid EXPRESS.

use express_parser::ast::Remarks;

const WARNING: &str = "@warning";
const NOT_IN: &str = "@not-in";
pub const DIRECTIVES: [&str; 2] = [WARNING, NOT_IN];

/// What the directives above a declaration or a rule say.
#[derive(Clone, Copy, Default)]
pub struct Directives {
    pub is_warning: bool,
    /// Whether `@not-in` names the schema that is being compiled.
    pub is_left_out: bool,
}

impl Directives {
    /// Adds the directives in `remarks` to these, and takes their lines out of the remarks.
    pub fn and(mut self, remarks: &mut Remarks, schema: &str) -> Self {
        for texts in [&mut remarks.leading, &mut remarks.trailing] {
            for text in texts.iter_mut() {
                *text = text.lines().filter(|line| !self.read(line, schema)).collect::<Vec<_>>().join("\n");
            }
            texts.retain(|text| !text.trim().is_empty());
        }
        self
    }

    /// Returns whether the line is a directive.
    fn read(&mut self, line: &str, schema: &str) -> bool {
        let words: Vec<_> = line.split([' ', '\t', ',']).filter(|word| !word.is_empty()).collect();
        match words[..] {
            [WARNING] => self.is_warning = true,
            [NOT_IN, _, ..] => self.is_left_out |= words.iter().any(|name| name.eq_ignore_ascii_case(schema)),
            _ => return false,
        }
        true
    }
}
