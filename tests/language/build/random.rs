//! A random schema of expressions and statements, mostly well typed, for the back ends to agree on.

use fastrand::Rng;

const EXPRESSIONS: usize = 200;
const FUNCTIONS: usize = 40;
const PROCEDURES: usize = 5;

/// Ends with the attributes of `subject`, which have the names of the variables below.
const DECLARATIONS: &str = include_str!("../schemas/random.exp.in");
const GRAMMAR: &str = include_str!("random-grammar.txt");

const PARAMETERS: &str = "i : INTEGER; r : REAL; b : LOGICAL; t : STRING; e : node; l : LIST OF INTEGER; g : GENERIC";
const LOCALS: &str = "j : tally := $i; d : distance; n : NUMBER := r; y : BINARY := %10; c : colour := green;
    s : SET OF node := []; a : ARRAY [i:i + 2] OF OPTIONAL REAL; m : LIST OF LIST OF INTEGER := [l, [2]];
    x : choice := g; fuel : INTEGER := 6;";

/// The symbols of the grammar that stand for a value.
const KINDS: &[u8] = b"irnbtycelsamg";

struct Generator {
    rng: Rng,
    /// How many procedures there are to call. Each calls only earlier ones.
    procedures: usize,
}

pub fn schema(seed: u64) -> String {
    let mut generator = Generator { rng: Rng::with_seed(seed), procedures: 0 };
    let mut cases: Vec<_> = (0..EXPRESSIONS).map(|_| generator.expand("$*", 4)).collect();
    let mut algorithms = String::new();
    for number in 0..PROCEDURES {
        let (parameters, body) =
            (PARAMETERS.replace("; ", "; VAR "), generator.body("$z $z IF $b THEN RETURN; END_IF; $z"));
        algorithms += &format!("PROCEDURE p{number}({parameters});\n{body}\nEND_PROCEDURE;\n");
        generator.procedures += 1;
    }
    for number in 0..FUNCTIONS {
        let (result, kind) = [("GENERIC", '*'), ("distance", 'r'), ("BAG OF INTEGER", 'l'), ("node", 'e')][number % 4];
        let last = if kind == '*' { "[i, r, b, t, e, l, g, j, d, n, y, c, s, a, m, x]" } else { &format!("${kind}") };
        let body = generator.body(&format!("$z $z IF $b THEN RETURN (${kind}); END_IF; $z RETURN ({last});"));
        algorithms += &format!("FUNCTION f{number}({PARAMETERS}) : {result};\n{body}\nEND_FUNCTION;\n");
        cases.push(format!("f{number}(i, r, b, t, e, l, g)"));
    }
    let cases = cases.iter().enumerate().map(|(number, case)| format!("  case_{number} : GENERIC := typed({case});\n"));
    format!("{DECLARATIONS}DERIVE\n{}END_ENTITY;\n{algorithms}END_SCHEMA;\n", cases.collect::<String>())
}

impl Generator {
    fn body(&mut self, statements: &str) -> String {
        format!("  LOCAL {} END_LOCAL;\n  {}", self.expand(LOCALS, 0), self.expand(statements, 4))
    }

    fn expand(&mut self, template: &str, depth: u32) -> String {
        let mut pieces = template.split('$');
        let mut text = pieces.next().unwrap_or_default().to_owned();
        for piece in pieces {
            text += &self.symbol(piece.as_bytes()[0], depth);
            text += &piece[1..];
        }
        text
    }

    fn symbol(&mut self, symbol: u8, depth: u32) -> String {
        let is_value = KINDS.contains(&symbol);
        match symbol {
            b'*' => {
                let kind = KINDS[self.below(KINDS.len())];
                self.symbol(kind, depth)
            }
            b'#' => self.below(self.procedures).to_string(),
            _ if is_value && self.below(25) == 0 => self.expand("any($*)", depth.saturating_sub(1)),
            _ if is_value && self.below(50) == 0 => "?".to_owned(),
            _ => {
                let is_leaf = depth == 0 || self.below(5) == 0;
                let choices = self.productions(symbol, is_leaf);
                let choice = choices[self.below(choices.len())];
                self.expand(choice, depth.saturating_sub(1))
            }
        }
    }

    fn productions(&self, symbol: u8, is_leaf: bool) -> Vec<&'static str> {
        let head = format!("{} {} ", char::from(symbol.to_ascii_lowercase()), if is_leaf { '=' } else { ':' });
        let all = GRAMMAR.lines().filter_map(|line| line.strip_prefix(&head)).flat_map(|line| line.split(" ¦ "));
        let takes_qualifier = |text: &str| text.starts_with(|c: char| c.is_ascii_lowercase() || "$N".contains(c));
        all.filter(|text| symbol.is_ascii_lowercase() || takes_qualifier(text))
            .filter(|text| self.procedures > 0 || !text.contains("$#"))
            .collect()
    }

    /// The same on every platform, which a range of `usize` is not.
    fn below(&mut self, limit: usize) -> usize {
        self.rng.u32(..limit as u32) as usize
    }
}
