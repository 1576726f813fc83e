//! Times edits at two sizes. Ten times as many should take about ten times as long.
//!
//! `cargo bench -p express-model-tests --bench edits`

use std::time::{Duration, Instant};

use express_model_tests::studio::{Bundle, Id, Leaf, Model, Node};
use express_runtime::{Copier, EditError, Purge};

const MANY: usize = 100_000;
const ROUNDS: usize = 5;

/// Leaves that all use one hub, and one bundle that lists them all.
struct Scene {
    model: Model,
    hub: Id<Node>,
    bundle: Id<Bundle>,
    /// The leaves to edit.
    leaves: Vec<Id<Leaf>>,
}

impl Scene {
    /// Makes a scene of `size` leaves. It does the work once, on one more leaf, to build the indices that the work
    /// needs.
    fn new(size: usize, work: Work) -> Result<Self, EditError> {
        let mut model = Model::new();
        let hub = model.insert(Node::new("hub".into()))?;
        let leaf = Leaf { link: Some(hub), ..Leaf::new("leaf".into()) };
        let leaves = (0..=size).map(|_| model.insert(leaf.clone())).collect::<Result<Vec<_>, _>>()?;
        let members = leaves.iter().map(|leaf| leaf.widen()).chain([hub]).collect();
        let bundle = model.insert(Bundle::new("all".into(), members))?;
        let mut scene = Self { model, hub, bundle, leaves: vec![leaves[size]] };
        work(&mut scene)?;
        Ok(Self { leaves: leaves[..size].to_vec(), ..scene })
    }
}

type Work = fn(&mut Scene) -> Result<(), EditError>;

const WORK: [(&str, Work); 8] = [
    ("push to a SET", |Scene { model, hub, leaves, .. }| {
        let bundle = model.insert(Bundle::new("new".into(), vec![*hub]))?;
        leaves.iter().try_for_each(|leaf| model.push(bundle, Bundle::MEMBERS, leaf.widen()).map(drop))
    }),
    ("pull from a SET", |Scene { model, bundle, leaves, .. }| {
        leaves.iter().try_for_each(|leaf| model.pull(*bundle, Bundle::MEMBERS, leaf.widen()).map(drop))
    }),
    ("copy as a series", |Scene { model, leaves, hub, .. }| {
        let (mut copier, mut target) = (Copier::new().follow(Node::BUNDLES), Model::new());
        copier.map(*hub, target.insert(Node::new("hub".into()))?);
        leaves.iter().filter_map(|&leaf| model.get(leaf)).try_for_each(|leaf| copier.copy(leaf, &mut target).map(drop))
    }),
    ("duplicate, each alone", |Scene { model, hub, bundle, leaves, .. }| {
        let copier = Copier::new().follow(Node::BUNDLES).map(*hub, *hub).map(*bundle, *bundle).clone();
        leaves.iter().try_for_each(|&leaf| copier.clone().duplicate(leaf, model).map(drop))
    }),
    ("purge, one by one", |Scene { model, leaves, .. }| {
        leaves.iter().try_for_each(|&leaf| model.purge(leaf).map(drop))
    }),
    ("purge, in one step", |Scene { model, leaves, .. }| model.purge(Purge::new(leaves.iter().copied())).map(drop)),
    ("purge, and undo each", |Scene { model, leaves, .. }| {
        leaves.iter().try_for_each(|&leaf| model.transaction(|it| it.purge(leaf)).and_then(|done| model.undo(&done.1)))
    }),
    ("purge all, then undo", |Scene { model, leaves, .. }| {
        let purge = |&leaf| model.transaction(|it| it.purge(leaf).map(drop));
        let history = leaves.iter().map(purge).collect::<Result<Vec<_>, _>>()?;
        history.iter().rev().try_for_each(|((), done)| model.undo(done))
    }),
];

/// The median time of the work in a scene of each size.
fn medians(work: Work, sizes: [usize; 2]) -> Result<[Duration; 2], EditError> {
    let mut times = sizes.map(|_| Vec::new());
    for _ in 0..ROUNDS {
        for (size, times) in sizes.into_iter().zip(&mut times) {
            let (mut scene, start) = (Scene::new(size, work)?, Instant::now());
            work(&mut scene)?;
            times.push(start.elapsed());
        }
    }
    times.iter_mut().for_each(|times| times.sort());
    Ok(times.map(|times| times[ROUNDS / 2]))
}

fn main() -> Result<(), EditError> {
    println!("{MANY} edits, and their time as a multiple of a tenth as many in a model of a tenth the size");
    for (name, work) in WORK {
        let [all, tenth] = medians(work, [MANY, MANY / 10])?;
        println!("{name:24} {all:>10.1?} {:5.1}", all.div_duration_f64(tenth));
    }
    Ok(())
}
