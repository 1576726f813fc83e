//! Where a product stands in the world: by local, grid and linear placements.

use express_runtime::Content;
use glam::{DAffine3, DVec2, DVec3};

use super::frame::direction;
use super::node::{Node, list, node};
use super::{Reader, Trail};
use crate::geometry::{Error, ErrorKind, crossing};

impl Reader {
    pub(super) fn world_placement(&mut self, start: Node<'_>) -> Result<DAffine3, Error> {
        let mut next = match start {
            _ if start.is("IfcObjectPlacement") => Some(start),
            _ if start.is("IfcProduct") => start.optional("ObjectPlacement", node("IfcObjectPlacement"))?,
            _ => return Err(start.error(ErrorKind::Unsupported)),
        };
        let (mut world, mut trail) = (DAffine3::IDENTITY, Trail::default());
        while let Some(placement) = next {
            trail.visit(placement)?;
            next = placement.optional("PlacementRelTo", node("IfcObjectPlacement"))?;
            let own = if placement.is("IfcGridPlacement") {
                next = next.map_or_else(|| placement_of_grid(placement), |given| Ok(Some(given)))?;
                self.on_grid(placement)?
            } else {
                self.position(placement, "RelativePlacement")?
            };
            world = own * world;
        }
        start.subject().finite(world, world.is_finite())
    }

    /// Its x axis is along the first axis of the grid, unless it is given.
    fn on_grid(&mut self, placement: Node<'_>) -> Result<DAffine3, Error> {
        let (origin, tangent) = self.intersection(placement.one("PlacementLocation", "IfcVirtualGridIntersection")?)?;
        let x = match placement.optional("PlacementRefDirection", |content| content.as_instance().map(Node))? {
            Some(given) if given.is("IfcDirection") => direction(given)?.truncate(),
            Some(other) => (self.intersection(other)?.0 - origin).truncate(),
            None => tangent,
        };
        let x = x
            .try_normalize()
            .ok_or_else(|| placement.error(ErrorKind::Invalid("its directions give no coordinate system")))?;
        Ok(DAffine3::from_cols(x.extend(0.0), x.perp().extend(0.0), DVec3::Z, origin))
    }

    /// The point, and the direction of the first axis there.
    fn intersection(&mut self, intersection: Node<'_>) -> Result<(DVec3, DVec2), Error> {
        let axes = intersection.many("IntersectingAxes", "IfcGridAxis", 2)?;
        let mut offsets = intersection.optional("OffsetDistances", list(Content::as_f64))?.unwrap_or_default();
        offsets.resize(3, 0.0);
        let mut axis = |axis: Node<'_>| {
            Ok((self.curve(axis.one("AxisCurve", "IfcCurve")?)?, if axis.flag("SameSense")? { 1.0 } else { -1.0 }))
        };
        let ((first, first_sign), (second, second_sign)): ((_, f64), (_, f64)) = (axis(axes[0])?, axis(axes[1])?);
        let crossed = crossing((&first, first_sign * offsets[0]), (&second, second_sign * offsets[1]));
        crossed
            .map(|(point, tangent)| (point.extend(offsets[2]), first_sign * tangent))
            .map_err(|kind| intersection.error(kind))
    }
}

/// Before IFC4X3, a grid placement does not name that of its grid.
fn placement_of_grid(placement: Node<'_>) -> Result<Option<Node<'_>>, Error> {
    let axis =
        placement.one("PlacementLocation", "IfcVirtualGridIntersection")?.many("IntersectingAxes", "IfcGridAxis", 2)?
            [0];
    let grid = axis.0.referrers().map(Node).find(|user| user.is("IfcGrid"));
    grid.ok_or_else(|| axis.error(ErrorKind::Invalid("it is in no grid")))?
        .optional("ObjectPlacement", node("IfcObjectPlacement"))
}
