//! Writes the changes as text for a person to read, grouped by declaration.

use std::collections::BTreeMap;

use express_runtime::__private::is_unsafe;

use super::change::{Action, Aspect, Change, Kind, Part, Risk};
use super::versions::Versions;
use crate::notation::counted;

/// `WIDTH` is how many characters of a definition are shown, and `CONTEXT` how many words around a change in it.
const WIDTH: usize = 160;
const CONTEXT: usize = 3;

pub fn write(versions: &Versions, changes: &[Change]) -> String {
    // Each declaration's own lines, and the supertypes' changes that it inherits.
    let mut blocks = BTreeMap::<_, (&str, Vec<&Change>, BTreeMap<&str, Vec<&str>>)>::new();
    for change in changes {
        let subject = &change.subject;
        let key = |name: &str| (subject.kind, name.to_ascii_lowercase());
        blocks.entry(key(&subject.declaration)).or_insert((&subject.declaration, vec![], [].into())).1.push(change);
    }
    // An entity that changes only by inheritance gets no block, or one change would fill pages.
    for change in changes {
        for heir in &change.inherited_by {
            if let Some((_, _, inherited)) = blocks.get_mut(&(Kind::Entity, heir.to_ascii_lowercase())) {
                let names = inherited.entry(&change.subject.declaration).or_default();
                names.extend(change.subject.part.as_ref().map(|(_, name)| name.as_str()));
                names.dedup();
            }
        }
    }
    let mut text = String::new();
    for ((kind, _), (name, own, inherited)) in blocks {
        let heading = format!("{} {name}", kind.word());
        if own.iter().any(|change| !is_whole(change)) {
            text += &format!("~ {heading}\n");
        }
        for change in own {
            text += &if is_whole(change) { line(change, &heading) } else { part_lines(versions, change) };
        }
        for (supertype, names) in inherited {
            text += &format!("    inherits from {supertype} the changes to {}\n", names.join(", "));
        }
    }
    text + &summary(versions, changes)
}

fn is_whole(change: &Change) -> bool {
    change.subject.part.is_none() && !matches!(change.action, Action::Changed(_))
}

fn line(change: &Change, words: &str) -> String {
    let sign = match change.action {
        Action::Added => '+',
        Action::Removed => '-',
        Action::Changed(_) => '~',
    };
    let marks = [(Risk::Yes, "breaks"), (Risk::Maybe, "may break")].into_iter().filter_map(|(risk, verb)| {
        let targets = change.breaks.at(risk, ["Part 21", "Rust"]);
        (!targets.is_empty()).then(|| format!("  [{verb} {}]", targets.join(", ")))
    });
    let heirs = match change.inherited_by.len() {
        0 => String::new(),
        count => format!(" (also in {})", counted(count, "subtype", "subtypes")),
    };
    format!("{sign} {words}{heirs}{}\n", marks.collect::<String>())
}

fn part_lines(versions: &Versions, change: &Change) -> String {
    let [old, new] = [&change.old, &change.new].map(|text| text.as_deref().unwrap_or_default());
    let part = change.subject.part.as_ref();
    let name = part.map(|(part, name)| format!("{} {name}", part.word()));
    let mut details = String::new();
    let what = match change.action {
        Action::Changed(aspect @ (Aspect::Definition | Aspect::Order)) => {
            let [old, new] = differing(versions, [old, new]);
            details = format!("        - {old}\n        + {new}\n");
            Some(aspect.word().to_owned())
        }
        Action::Changed(aspect) => Some(format!("{} {old} -> {new}", aspect.word().replace('_', " "))),
        _ => matches!(part, Some((Part::Attribute | Part::Constraint, _))).then(|| shortened(&format!("{old}{new}"))),
    };
    format!("    {}{details}", line(change, &Vec::from_iter(name.into_iter().chain(what)).join(": ")))
}

/// Puts each text on one line, and cuts most of the words that both texts start or end with.
fn differing(versions: &Versions, texts: [&str; 2]) -> [String; 2] {
    let lists = texts.map(|text| Vec::from_iter(text.split_whitespace()));
    let is_same = |(old, new): &(&&str, &&str)| versions.is_same(old, new);
    let [old, new] = &lists;
    let start = old.iter().zip(new).take_while(is_same).count();
    let end = old[start..].iter().rev().zip(new[start..].iter().rev()).take_while(is_same).count();
    let [start, end] = [start, end].map(|common| common.saturating_sub(CONTEXT));
    let [before, after] = [(start, "... "), (end, " ...")].map(|(cut, dots)| if cut > 0 { dots } else { "" });
    lists.map(|words| shortened(&format!("{before}{}{after}", words[start..words.len() - end].join(" "))))
}

fn shortened(text: &str) -> String {
    let shown =
        text.chars().take(WIDTH).map(|c| if is_unsafe(c) { c.escape_default().to_string() } else { c.to_string() });
    shown.chain(text.chars().nth(WIDTH).map(|_| " ...".to_owned())).collect()
}

fn summary(versions: &Versions, changes: &[Change]) -> String {
    let heading = format!("{} -> {}", versions.old.name, versions.new.name);
    if changes.is_empty() {
        return format!("{heading}: no changes\n");
    }
    let part21 = |risk| changes.iter().filter(|change| change.breaks.part21 == risk).count();
    let rust = |risk| changes.iter().filter(|change| change.breaks.rust == risk).count();
    format!(
        "\n{heading}: {}; Part 21 files: {} breaking, {} maybe; Rust callers: {} breaking, {} maybe\n",
        counted(changes.len(), "change", "changes"),
        part21(Risk::Yes),
        part21(Risk::Maybe),
        rust(Risk::Yes),
        rust(Risk::Maybe),
    )
}
