//! Turns tessellations into the faceted Breps and surface models of IFC2X3.

use std::collections::BTreeMap;
use std::collections::hash_map::Entry;

use express_runtime::convert::ChangeKind;
use express_runtime::{AnyId, AnyValue, Content, Instance};
use foldhash::HashMap;
use glam::DVec3;

use super::work::{Outcome, Work};
use crate::by_name::{content, has, id, instances, members, one, real, users};
use crate::geometry::{Error, ErrorKind};
use crate::read::frame::in_space;
use crate::read::node::{Node, list};

/// The loops of a face, the outer one first. Each is a list of positions among the points.
type Face = Vec<Vec<usize>>;

/// Rewrites a face set under its own number. If its faces have different colours, each further colour becomes another
/// item, since IFC2X3 colours whole items.
pub fn facet(work: &mut Work<'_, '_>, old: Instance<'_>) -> Outcome {
    let (points, faces) = read(Node(old))?;
    let is_operand = users(old, "IfcBooleanResult").next().is_some();
    let colours = one(old, "HasColours").filter(|_| one(old, "StyledByItem").is_none());
    let indices = colours.map(|it| members(it, "ColourIndex")).unwrap_or_default();
    let mut groups = BTreeMap::<_, Vec<_>>::new();
    for (position, face) in faces.into_iter().enumerate() {
        let colour = indices.get(position).filter(|_| !is_operand).and_then(|it| it.content().as_i64());
        face.into_iter().for_each(|face| groups.entry(colour).or_default().push(face));
    }
    Node(old).ensure(!groups.is_empty(), "none of its faces has an area")?;

    for map in instances(old, "HasColours").chain(instances(old, "HasTextures")) {
        work.set(map, "MappedTo", AnyValue::UNSET)?;
        match Some(map) == colours && !is_operand {
            true => work.release([id(map)], "its colours are now styles"),
            false => work.lose(id(map), "IFC2X3 has no colours or textures for single faces"),
        }
    }
    let mut corners = HashMap::default();
    for (position, (colour, faces)) in groups.iter().enumerate() {
        let is_solid = is_operand || content(old, "Closed").as_bool() != Some(false) && is_one_closed_shell(faces);
        let shell = insert_shell(work, &points, &mut corners, faces, is_solid)?;
        let (entity, name, value) = match is_solid {
            true => ("IfcFacetedBrep", "Outer", shell.into()),
            false => ("IfcShellBasedSurfaceModel", "SbsmBoundary", [shell].into()),
        };
        let item = if position == 0 {
            work.recast(old, entity)?;
            work.set(old, name, value).map(|()| id(old))?
        } else {
            let item = work.insert(entity, [(name, value)])?;
            for (holder, name) in [("IfcRepresentation", "Items"), ("IfcPresentationLayerAssignment", "AssignedItems")]
            {
                users(old, holder).try_for_each(|it| work.model.push_named(id(it), name, item).map(drop))?;
            }
            item
        };
        colours.zip(*colour).map_or(Ok(()), |(map, index)| paint(work, item, map, index))?;
    }
    if members(old, "Flags").iter().any(|flag| flag.content().as_i64() > Some(0)) {
        work.note(ChangeKind::ValueDropped, old, "Flags", "IFC2X3 has no breaklines");
    }
    if has(old, "Normals") {
        work.note(ChangeKind::ValueDropped, old, "Normals", "IFC2X3 has no normals, which only smooth the shading");
    }
    work.release(old.referents().map(id), "it is now part of a faceted shape");
    work.rewritten(old, "", "it is now a faceted Brep or a surface model")
}

/// IFC4 has no flags that hide triangles, so those triangles are left out.
pub fn cut_holes(work: &mut Work<'_, '_>, old: Instance<'_>) -> Outcome {
    let is_mapped = one(old, "HasColours").or(one(old, "HasTextures")).is_some();
    let triangles = members(old, "CoordIndex").into_iter().zip(members(old, "Flags"));
    let (shown, flags): (Vec<_>, Vec<_>) = triangles.filter(|(_, flag)| flag.content().as_i64() >= Some(0)).unzip();
    let has_holes = !shown.is_empty() && shown.len() < members(old, "Flags").len();
    if has_holes && !is_mapped && !work.context.carries(old) && has(work.get(id(old))?, "Flags") {
        work.set(old, "CoordIndex", shown)?;
        work.set(old, "Flags", flags)?;
        work.rewritten(old, "CoordIndex", "the triangles of holes and voids are left out")?;
    }
    Ok(())
}

/// Reads the points and the faces. Points at the same place become one. A face is `None` if it is void or has no area.
fn read(set: Node<'_>) -> Result<(Vec<DVec3>, Vec<Option<Face>>), Error> {
    let points = set.one("Coordinates", "IfcCartesianPointList")?.required("CoordList", list(in_space))?;
    let mut first = HashMap::default();
    let welded =
        points.iter().enumerate().map(|(at, it)| *first.entry((*it + 0.0).to_array().map(f64::to_bits)).or_insert(at));
    let welded: Vec<_> = welded.collect();
    let index = |content: Content<'_>| usize::try_from(content.as_i64()?).ok()?.checked_sub(1);
    let detour = set.optional("PnIndex", list(index))?;
    let corner = |content: Content<'_>| {
        let index = index(content)?;
        welded.get(detour.as_ref().map_or(Some(index), |it| it.get(index).copied())?).copied()
    };
    let faces: Vec<Face> = if set.is("IfcPolygonalFaceSet") {
        let face = |face: Node<'_>| {
            let inner = face.optional("InnerCoordIndices", list(list(corner)))?.unwrap_or_default();
            Ok([vec![face.required("CoordIndex", list(corner))?], inner].concat())
        };
        set.many("Faces", "IfcIndexedPolygonalFace", 1)?.into_iter().map(face).collect::<Result<_, Error>>()?
    } else if set.is("IfcTriangulatedFaceSet") {
        set.required("CoordIndex", list(list(corner)))?.into_iter().map(|triangle| vec![triangle]).collect()
    } else {
        return Err(set.error(ErrorKind::Unsupported));
    };
    let flags = set.optional("Flags", list(Content::as_i64))?.unwrap_or_default();
    let tidy = |(position, face): (usize, Face)| {
        let loops: Vec<_> = face.into_iter().map(simple_loops).collect();
        let is_there = flags.get(position).is_none_or(|&flag| flag >= 0) && !loops[0].is_empty();
        is_there.then(|| loops.concat())
    };
    Ok((points, faces.into_iter().enumerate().map(tidy).collect()))
}

/// Splits a loop at each corner that it passes twice, since a poly loop cannot. The longest piece comes first.
fn simple_loops(corners: Vec<usize>) -> Vec<Vec<usize>> {
    let (mut loops, mut path, mut positions) = (Vec::new(), Vec::new(), HashMap::default());
    for corner in corners {
        match positions.get(&corner).copied().filter(|&at| path.get(at) == Some(&corner)) {
            Some(at) => loops.push(path.split_off(at)),
            None => _ = positions.insert(corner, path.len()),
        }
        path.push(corner);
    }
    loops.push(path);
    loops.retain(|it| it.len() > 2);
    loops.sort_by_key(|it| std::cmp::Reverse(it.len()));
    loops
}

/// Whether the faces hang together, and run along each edge once in each direction.
fn is_one_closed_shell(faces: &[Face]) -> bool {
    fn edges(face: &Face) -> impl Iterator<Item = (usize, usize)> {
        face.iter().flat_map(|it| it.iter().copied().zip(it.iter().copied().cycle().skip(1)))
    }
    let mut owners = HashMap::default();
    if !faces.iter().enumerate().all(|(at, face)| edges(face).all(|edge| owners.insert(edge, at).is_none())) {
        return false;
    }
    let (mut is_reached, mut pending) = (vec![false; faces.len()], vec![0]);
    while let Some(face) = pending.pop() {
        if !std::mem::replace(&mut is_reached[face], true) {
            for (from, to) in edges(&faces[face]) {
                let Some(&neighbour) = owners.get(&(to, from)) else { return false };
                pending.push(neighbour);
            }
        }
    }
    !is_reached.contains(&false)
}

/// Adds the faces and their shell. `corners` has the points that have been added, by their positions.
fn insert_shell(
    work: &mut Work<'_, '_>,
    points: &[DVec3],
    corners: &mut HashMap<usize, AnyId>,
    faces: &[Face],
    is_closed: bool,
) -> Outcome<AnyId> {
    let mut all = Vec::new();
    for face in faces {
        let mut bounds = Vec::new();
        for positions in face {
            for &at in positions {
                if let Entry::Vacant(corner) = corners.entry(at) {
                    corner.insert(work.insert("IfcCartesianPoint", [("Coordinates", points[at].to_array().into())])?);
                }
            }
            let polygon = Vec::from_iter(positions.iter().map(|at| corners[at]));
            let bound = work.insert("IfcPolyLoop", [("Polygon", polygon.into())])?;
            let entity = if bounds.is_empty() { "IfcFaceOuterBound" } else { "IfcFaceBound" };
            bounds.push(work.insert(entity, [("Bound", bound.into()), ("Orientation", true.into())])?);
        }
        all.push(work.insert("IfcFace", [("Bounds", bounds.into())])?);
    }
    work.insert(if is_closed { "IfcClosedShell" } else { "IfcOpenShell" }, [("CfsFaces", all.into())])
}

/// Gives an item the colour with this index in a colour map.
fn paint(work: &mut Work<'_, '_>, item: AnyId, map: Instance<'_>, index: i64) -> Outcome {
    let colours = one(map, "Colours").map_or(Content::Unset, |it| content(it, "ColourList"));
    let pick = |all: Content<'_>| if let Content::List(all) = all { in_space(all.at(index)?.content()) } else { None };
    let Some([red, green, blue]) = pick(colours).map(|it| it.to_array().map(Into::into)) else {
        work.note(ChangeKind::ValueDropped, map, "ColourIndex", "an index names no colour, so its faces have none");
        return Ok(());
    };
    let colour = work.insert("IfcColourRgb", [("Red", red), ("Green", green), ("Blue", blue)])?;
    let transparency = real(map, "Opacity").map(|opacity| 1.0 - opacity);
    let shading = [("SurfaceColour", colour.into()), ("Transparency", transparency.into())];
    let shading = work.insert("IfcSurfaceStyleShading", shading)?;
    let style = work.insert("IfcSurfaceStyle", [("Side", "BOTH".into()), ("Styles", [shading].into())])?;
    work.insert("IfcStyledItem", [("Item", item.into()), ("Styles", [style].into())]).map(drop)
}
