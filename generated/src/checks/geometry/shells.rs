//! Closed shells and face sets: whether their edges pair up, and which way their faces point.

use express_runtime::Content;
use foldhash::HashMap;
use glam::DVec3;

use super::faces::{edges, loops};
use super::pairing::{self, Fault, Unpaired, Use};
use super::rules::*;
use super::words::{Place, Size};
use super::{Checker, flux};
use crate::geometry::{Error, ErrorKind};
use crate::read::frame::{coordinates, in_space};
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

/// The straight edges of some faces, and the volume that those faces enclose.
#[derive(Default)]
struct Mesh {
    points: Vec<DVec3>,
    uses: Vec<Use>,
    /// The volume times six, and the area times two, each with holes counted as area.
    sums: [f64; 2],
}

impl Mesh {
    fn add_loop(&mut self, vertices: &[u32]) {
        let edges = vertices.iter().zip(vertices.iter().cycle().skip(1));
        self.uses.extend(edges.filter_map(|(&from, &to)| pairing::between(from, to)));
        let Some(&first) = vertices.first() else { return };
        let offset = |vertex: u32| self.points[vertex as usize] - self.points[first as usize];
        let area: DVec3 = vertices.windows(2).map(|ends| offset(ends[0]).cross(offset(ends[1]))).sum();
        self.sums = [self.sums[0] - area.dot(offset(0)), self.sums[1] + area.length()];
    }

    fn closed(&self) -> Closed {
        Closed::Faceted { volume: self.sums[0] / 6.0, area: self.sums[1] / 2.0 }
    }

    /// Each sort of fault among the edges, with the words for it.
    fn faults(&mut self, checker: &mut Checker<'_>) -> Vec<(Fault, String)> {
        pairing::remove_pairs(&mut self.uses);
        if !self.uses.is_empty() {
            pairing::weld(&mut self.uses, &self.points, checker.precision());
            pairing::remove_pairs(&mut self.uses);
        }
        let place = |vertex: u32| Place(self.points[vertex as usize]);
        let describe = |it: Unpaired| words(&it, format!("from {} to {}", place(it.first[0]), place(it.first[1])));
        pairing::faults(&self.uses).into_iter().map(describe).collect()
    }
}

fn words(&Unpaired { fault, count, .. }: &Unpaired, edge: String) -> (Fault, String) {
    let what = match fault {
        Fault::Single => "has a face on only one side",
        Fault::SameWay => "has two faces that run along it the same way",
        Fault::Crowded => "has more than two faces",
    };
    let others = if count > 1 { format!(" (the first of {count} such edges)") } else { String::new() };
    (fault, format!("the edge {edge} {what}{others}"))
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
    let (mut mesh, mut vertices) = (Mesh::default(), HashMap::default());
    let (mut curved, mut edge_uses, mut edge_numbers) = (Vec::new(), Vec::new(), HashMap::default());
    let (mut corners, mut is_faceted) = (Vec::new(), true);
    for face in shell.many("CfsFaces", "IfcFace", 0)? {
        for (ring, is_forwards) in loops(face)? {
            if !ring.is("IfcPolyLoop") {
                is_faceted = false;
                for (edge, is_along) in if ring.is("IfcEdgeLoop") { edges(ring)? } else { Vec::new() } {
                    let number = *edge_numbers.entry(edge).or_insert_with(|| {
                        curved.push(edge);
                        curved.len() as u32 - 1
                    });
                    edge_uses.push(([number; 2], is_along == is_forwards));
                }
                continue;
            }
            corners.clear();
            for point in ring.many("Polygon", "IfcCartesianPoint", 0)? {
                let next = mesh.points.len() as u32;
                corners.push(*vertices.entry(point).or_insert(next));
                if corners.last() == Some(&next) {
                    mesh.points.push(coordinates(point)?);
                }
            }
            if !is_forwards {
                corners.reverse();
            }
            mesh.add_loop(&corners);
        }
    }
    pairing::remove_pairs(&mut edge_uses);
    let describe = |it: &Unpaired| words(it, curved[it.first[0] as usize].to_string());
    let faults = [mesh.faults(checker), pairing::faults(&edge_uses).iter().map(describe).collect()];
    let closed = if is_faceted { mesh.closed() } else { Closed::Curved };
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
    let all = set.one("Coordinates", "IfcCartesianPointList")?;
    let coordinates =
        all.required("CoordList", |it| if let Content::List(points) = it { Some(points) } else { None })?;
    let (mut mesh, mut vertices, order) =
        (Mesh::default(), HashMap::default(), set.optional("PnIndex", list(Content::as_i64))?);
    let mut add_loop = |indices: Vec<i64>| {
        let mut corners = Vec::with_capacity(indices.len());
        for index in indices {
            let position = |index: i64| usize::try_from(index).ok()?.checked_sub(1);
            let position = order.as_ref().map_or(position(index), |order| position(*order.get(position(index)?)?));
            let position = position.filter(|&it| it < coordinates.len());
            let position = position.ok_or_else(|| set.error(ErrorKind::Invalid("an index is not that of a point")))?;
            let next = mesh.points.len() as u32;
            corners.push(*vertices.entry(position).or_insert(next));
            if corners.last() == Some(&next) {
                let point = coordinates.get(position).and_then(|it| in_space(it.content()));
                mesh.points.push(point.ok_or_else(|| all.unreadable("CoordList"))?);
            }
        }
        mesh.add_loop(&corners);
        Ok::<_, Error>(())
    };
    let rule = if set.is("IfcTriangulatedFaceSet") {
        set.required("CoordIndex", list(list(Content::as_i64)))?.into_iter().try_for_each(&mut add_loop)?;
        TRIANGLES_CLOSED
    } else {
        for face in set.many("Faces", "IfcIndexedPolygonalFace", 0)? {
            add_loop(face.required("CoordIndex", list(Content::as_i64))?)?;
            face.optional("InnerCoordIndices", list(list(Content::as_i64)))?
                .into_iter()
                .flatten()
                .try_for_each(&mut add_loop)?;
        }
        POLYGONS_CLOSED
    };
    if let Some((_, message)) = mesh.faults(checker).into_iter().next() {
        checker.error(rule, message);
    } else if let Some(volume) = thick_volume(checker, mesh.closed()).filter(|&volume| volume < 0.0) {
        checker.error(rule, format!("the faces, which enclose a volume of {}, point into the material", Size(-volume)));
    }
    Ok(())
}
