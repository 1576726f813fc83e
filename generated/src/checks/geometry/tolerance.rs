//! Finds the tolerance of an item, which is the Precision of the context of a representation that holds it.

use express_runtime::AnyModel;
use foldhash::HashMap;

use crate::read::node::Node;
use crate::read::precision::{CONTEXT, DEFAULT, all, given};

pub struct Tolerances<'m> {
    /// The least and the greatest tolerance that any item can have. Most measures are beyond both, and then the item's
    /// own need not be looked for.
    pub range: [f64; 2],
    /// The finest precision above each instance that has been passed, if it is in a representation.
    known: HashMap<Node<'m>, Option<f64>>,
}

impl<'m> Tolerances<'m> {
    pub fn of(model: &'m AnyModel) -> Self {
        let range =
            all(model, CONTEXT).map(precision).fold([DEFAULT; 2], |[low, high], it| [low.min(it), high.max(it)]);
        Self { range, known: HashMap::default() }
    }

    /// The finest precision among the contexts that the item is used in, or the default if it is in none.
    pub fn of_item(&mut self, item: Node<'m>) -> f64 {
        if self.range[0] == self.range[1] {
            return DEFAULT;
        }
        let holders = |part: Node<'m>| {
            let is_holder = |it: &Node<'m>| {
                ["IfcRepresentationItem", "IfcRepresentation", "IfcProfileDef"].iter().any(|name| it.is(name))
            };
            part.0.referrers().map(Node).filter(is_holder).collect::<Vec<_>>()
        };
        let mut pending = vec![(item, None)];
        while let Some((part, users)) = pending.pop() {
            let found = match users {
                None if self.known.contains_key(&part) => continue,
                None if part.is("IfcRepresentation") => {
                    Some(part.one("ContextOfItems", CONTEXT).map_or(DEFAULT, precision))
                }
                None => {
                    let users = holders(part);
                    pending.push((part, Some(users.clone())));
                    pending.extend(users.into_iter().map(|user| (user, None)));
                    // This entry ends a cycle of references.
                    None
                }
                Some(users) => users.iter().filter_map(|user| self.known.get(user).copied()?).reduce(f64::min),
            };
            self.known.insert(part, found);
        }
        self.known.get(&item).copied().flatten().unwrap_or(DEFAULT)
    }
}

fn precision(context: Node<'_>) -> f64 {
    given(context).ok().flatten().unwrap_or(DEFAULT)
}
