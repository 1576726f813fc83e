//! Reads the edges of a shell or a face set, and finds those that do not pair up.

use express_runtime::Content;
use foldhash::HashMap;
use glam::DVec3;

use super::faces::{edges, loops};
use super::pairing::{self, Fault, Unpaired, Use};
use super::words::Place;
use crate::geometry::{Error, ErrorKind};
use crate::read::frame::{coordinates, in_space};
use crate::read::node::{Node, list};

/// The straight edges of some faces, and the volume that those faces enclose.
#[derive(Default)]
pub struct Mesh {
    pub(super) points: Vec<DVec3>,
    pub(super) uses: Vec<Use>,
    /// The volume times six, and the area times two, each with holes counted as area.
    pub(super) sums: [f64; 2],
}

/// The edges of a shell.
pub struct Shell<'m> {
    /// The edges of its poly loops.
    pub mesh: Mesh,
    /// Whether it has only poly loops.
    pub is_faceted: bool,
    /// The edges of its edge loops, and their uses by position in that list.
    curved: (Vec<Node<'m>>, Vec<Use>),
}

impl<'m> Shell<'m> {
    pub fn read(shell: Node<'m>) -> Result<Self, Error> {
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
        Ok(Self { mesh, is_faceted, curved: (curved, edge_uses) })
    }

    /// Each sort of fault among the edges of its edge loops, with the words for it.
    pub fn curved_faults(&mut self) -> Vec<(Fault, String)> {
        let (edges, uses) = &mut self.curved;
        pairing::remove_pairs(uses);
        pairing::faults(uses).iter().map(|it| words(it, edges[it.first[0] as usize].to_string())).collect()
    }
}

impl Mesh {
    /// Reads an IfcTriangulatedFaceSet or an IfcPolygonalFaceSet.
    pub fn of_face_set(set: Node<'_>) -> Result<Self, Error> {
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
                let position =
                    position.ok_or_else(|| set.error(ErrorKind::Invalid("an index is not that of a point")))?;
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
        if set.is("IfcTriangulatedFaceSet") {
            set.required("CoordIndex", list(list(Content::as_i64)))?.into_iter().try_for_each(&mut add_loop)?;
        } else {
            for face in set.many("Faces", "IfcIndexedPolygonalFace", 0)? {
                add_loop(face.required("CoordIndex", list(Content::as_i64))?)?;
                let holes = face.optional("InnerCoordIndices", list(list(Content::as_i64)))?;
                holes.into_iter().flatten().try_for_each(&mut add_loop)?;
            }
        }
        Ok(mesh)
    }

    fn add_loop(&mut self, vertices: &[u32]) {
        let edges = vertices.iter().zip(vertices.iter().cycle().skip(1));
        self.uses.extend(edges.map(|(&from, &to)| pairing::between(from, to)));
        let Some(&first) = vertices.first() else { return };
        let offset = |vertex: u32| self.points[vertex as usize] - self.points[first as usize];
        let area: DVec3 = vertices.windows(2).map(|ends| offset(ends[0]).cross(offset(ends[1]))).sum();
        self.sums = [self.sums[0] - area.dot(offset(0)), self.sums[1] + area.length()];
    }

    /// Each sort of fault among the edges, with the words for it. Where edges do not pair up as they are, vertices
    /// within the precision of each other count as one. An edge without length is no edge.
    pub fn faults(&mut self, precision: impl FnOnce() -> f64) -> Vec<(Fault, String)> {
        self.uses.retain(pairing::has_length);
        pairing::remove_pairs(&mut self.uses);
        if !self.uses.is_empty() {
            pairing::weld(&mut self.uses, &self.points, precision());
            self.uses.retain(pairing::has_length);
        }
        self.unpaired()
    }

    /// Each sort of fault among the edges, if vertices count as one whenever their coordinates are the same, and only
    /// then. An edge without length never pairs up.
    #[cfg(feature = "normative")]
    pub fn exact_faults(&mut self) -> Vec<(Fault, String)> {
        let mut firsts = HashMap::default();
        let points = self.points.iter().zip(0..);
        let same: Vec<u32> = points.map(|(&point, vertex)| *firsts.entry(exactly(point)).or_insert(vertex)).collect();
        pairing::rename(&mut self.uses, |vertex| same[vertex as usize]);
        self.unpaired()
    }

    fn unpaired(&mut self) -> Vec<(Fault, String)> {
        pairing::remove_pairs(&mut self.uses);
        let place = |vertex: u32| Place(self.points[vertex as usize]);
        let describe = |it: Unpaired| words(&it, format!("from {} to {}", place(it.first[0]), place(it.first[1])));
        pairing::faults(&self.uses).into_iter().map(describe).collect()
    }
}

/// A key that two points share if their coordinates are equal.
#[cfg(feature = "normative")]
pub fn exactly(point: DVec3) -> [u64; 3] {
    // Adding zero turns -0 into 0.
    (point + 0.0).to_array().map(f64::to_bits)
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
