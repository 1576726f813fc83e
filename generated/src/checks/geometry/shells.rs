//! Closed shells and face sets: whether their edges pair up, and which way their faces point.

use express_runtime::Content;
use glam::DVec3;

use super::mesh::{Mesh, Shell};
use super::pairing::Fault;
use super::rules::*;
use super::words::Size;
use super::{Checker, flux};
use crate::geometry::Error;
use crate::read::node::{Node, list, node};

/// What is known of a shell whose edges pair up.
#[derive(Clone, Copy)]
pub enum Closed {
    /// The shell has only poly loops. The volume is negative if its faces point inwards.
    Faceted {
        volume: f64,
        area: f64,
    },
    Curved,
}

impl Mesh {
    fn closed(&self) -> Closed {
        Closed::Faceted { volume: self.sums[0] / 6.0, area: self.sums[1] / 2.0 }
    }
}

pub fn shell<'m>(checker: &mut Checker<'m>, shell: Node<'m>) -> Result<(), Error> {
    let [straight, curved] = pair_up(checker, shell)?;
    for (faults, are_curved) in [(straight, false), (curved, true)] {
        for (fault, message) in faults {
            match fault {
                Fault::Single => checker.error(SHELL_PAIRED, message),
                Fault::SameWay if are_curved => checker.warning(SHELL_ORIENTED, message),
                Fault::SameWay => checker.error(SHELL_ORIENTED, message),
                Fault::Crowded => checker.error(SHELL_MANIFOLD, message),
            }
        }
    }
    Ok(())
}

/// Returns the faults of a shell's poly loops and those of its edge loops, and notes what its solid needs to know.
fn pair_up<'m>(checker: &mut Checker<'m>, shell: Node<'m>) -> Result<[Vec<(Fault, String)>; 2], Error> {
    let mut edges = Shell::read(shell)?;
    let faults = [edges.mesh.faults(|| checker.precision()), edges.curved_faults()];
    let closed = if edges.is_faceted { edges.mesh.closed() } else { Closed::Curved };
    checker.shells.insert(shell, faults.iter().all(Vec::is_empty).then_some(closed));
    Ok(faults)
}

pub fn solid<'m>(checker: &mut Checker<'m>, solid: Node<'m>) -> Result<(), Error> {
    let voids = solid.optional("Voids", list(node("IfcClosedShell")))?.unwrap_or_default();
    for (shell, sign) in
        [(solid.one("Outer", "IfcClosedShell")?, 1.0)].into_iter().chain(voids.into_iter().map(|it| (it, -1.0)))
    {
        if !checker.shells.contains_key(&shell) {
            pair_up(checker, shell)?;
        }
        // A shell whose edges do not pair up has a finding of its own, and no inside.
        let volume = match checker.shells.get(&shell).copied().flatten() {
            Some(Closed::Curved) => flux::volume(checker, shell)?,
            closed => closed.and_then(|closed| thick_volume(checker, closed)),
        };
        if let Some(volume) = volume.filter(|volume| sign * volume < 0.0) {
            let volume = Size(volume.abs());
            checker.error(
                SOLID_OUTWARDS,
                format!("the faces of {shell}, which encloses a volume of {volume}, point into the material"),
            );
        }
    }
    Ok(())
}

/// The volume of a faceted shell, unless the shell is so thin that its sides are within the precision of each other.
fn thick_volume(checker: &mut Checker<'_>, closed: Closed) -> Option<f64> {
    let Closed::Faceted { volume, area } = closed else { return None };
    (area > 0.0 && checker.exceeds(2.0 * volume.abs() / area, DVec3::ZERO)).then_some(volume)
}

pub fn face_set<'m>(checker: &mut Checker<'m>, set: Node<'m>) -> Result<(), Error> {
    if set.optional("Closed", Content::as_bool)? != Some(true) {
        return Ok(());
    }
    let mut mesh = Mesh::of_face_set(set)?;
    let rule = if set.is("IfcTriangulatedFaceSet") { TRIANGLES_CLOSED } else { POLYGONS_CLOSED };
    if let Some((_, message)) = mesh.faults(|| checker.precision()).into_iter().next() {
        checker.error(rule, message);
    } else if let Some(volume) = thick_volume(checker, mesh.closed()).filter(|&volume| volume < 0.0) {
        checker.error(rule, format!("the faces, which enclose a volume of {}, point into the material", Size(-volume)));
    }
    Ok(())
}
