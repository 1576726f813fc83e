//! Times edits at two sizes. Ten times as many should take about ten times as long.
//!
//! `cargo bench -p express-model-tests --bench edits`

use std::hint::black_box;
use std::time::{Duration, Instant};

use express_model_tests::studio::{Bundle, Id, Leaf, Model, Node};
use express_runtime::{Copier, EditError, Purge};

const MANY: usize = 100_000;
const ROUNDS: usize = 15;

/// Leaves that all use one hub, and one bundle that lists them all.
struct Scene {
    model: Model,
    hub: Id<Node>,
    bundle: Id<Bundle>,
    /// Those to edit.
    leaves: Vec<Id<Leaf>>,
    /// As many, in no order.
    scattered: Vec<Id<Leaf>>,
}

impl Scene {
    /// The work has been done once, on one more leaf, so the indices that it needs are built.
    fn new(size: usize, count: usize, work: Work) -> Result<Self, EditError> {
        let mut model = Model::new();
        let hub = model.insert(Node::new("hub".into()))?;
        let leaf = Leaf { link: Some(hub), ..Leaf::new("leaf".into()) };
        let leaves = (0..=size).map(|_| model.insert(leaf.clone())).collect::<Result<Vec<_>, _>>()?;
        let members = leaves.iter().map(|leaf| leaf.widen()).chain([hub]).collect();
        let bundle = model.insert(Bundle::new("all".into(), members))?;
        let scattered = (0..count).map(|position| leaves[position * 7919 % size]).collect();
        let mut scene = Self { model, hub, bundle, leaves: vec![leaves[size]], scattered: vec![leaves[size]] };
        work(&mut scene)?;
        Ok(Self { leaves: leaves[..count].to_vec(), scattered, ..scene })
    }
}

type Work = fn(&mut Scene) -> Result<(), EditError>;

const WORK: [(&str, Work); 8] = [
    ("push to a SET", |Scene { model, hub, leaves, .. }| {
        let bundle = model.insert(Bundle::new("new".into(), vec![*hub]))?;
        leaves.iter().try_for_each(|leaf| model.push(bundle, Bundle::MEMBERS, leaf.widen()).map(drop))
    }),
    ("pull, scattered", |Scene { model, bundle, scattered, .. }| {
        scattered.iter().try_for_each(|leaf| model.pull(*bundle, Bundle::MEMBERS, leaf.widen()).map(drop))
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
    ("purge, in order", |Scene { model, leaves, .. }| leaves.iter().try_for_each(|&leaf| model.purge(leaf).map(drop))),
    ("purge, scattered", |Scene { model, scattered, .. }| {
        scattered.iter().try_for_each(|&leaf| model.purge(leaf).map(drop))
    }),
    ("purge, in one step", |Scene { model, leaves, .. }| model.purge(Purge::new(leaves.iter().copied())).map(drop)),
    // What the processor's caches alone make of a larger model.
    ("only read, scattered", |Scene { model, scattered, .. }| {
        scattered.iter().for_each(|&leaf| _ = black_box(model.get(leaf).and_then(|leaf| leaf.name())));
        Ok(())
    }),
];

/// The median time for each pair of a scene's size and a number of edits.
fn medians<const N: usize>(work: Work, cases: [(usize, usize); N]) -> Result<[Duration; N], EditError> {
    let mut times = cases.map(|_| Vec::new());
    for _ in 0..ROUNDS {
        for ((size, count), times) in cases.into_iter().zip(&mut times) {
            let (mut scene, start) = (Scene::new(size, count, work)?, Instant::now());
            work(&mut scene)?;
            times.push(start.elapsed());
        }
    }
    times.iter_mut().for_each(|times| times.sort());
    Ok(times.map(|times| times[ROUNDS / 2]))
}

fn main() -> Result<(), EditError> {
    println!("{MANY} edits, against a tenth as many in the same model and in one of a tenth the size");
    for (name, work) in WORK {
        let [all, fewer, smaller] = medians(work, [(MANY, MANY), (MANY, MANY / 10), (MANY / 10, MANY / 10)])?;
        println!("{name:24} {all:>10.1?} {:5.1} {:5.1}", all.div_duration_f64(fewer), all.div_duration_f64(smaller));
    }
    Ok(())
}
