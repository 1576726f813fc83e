//! How far a profile of any kind reaches in a direction.

use express_runtime::Content;
use glam::{DAffine2, DVec2};

use super::Checker;
use crate::geometry::{Error, ErrorKind};
use crate::read::frame::{coordinates, direction};
use crate::read::node::{Node, node};

/// How many profiles one profile may be made of, or be derived through.
const MOST_PARTS: usize = 10_000;

impl<'m> Checker<'m> {
    /// Returns the least and the greatest value of `point · direction` over each connected part of a profile.
    pub fn extents(&mut self, whole: Node<'m>, direction: DVec2) -> Result<Vec<[f64; 2]>, Error> {
        let (mut extents, mut pending) = (Vec::new(), vec![(whole, DAffine2::IDENTITY)]);
        for _ in 0..MOST_PARTS {
            let Some((profile, motion)) = pending.pop() else { return Ok(extents) };
            if profile.is("IfcCompositeProfileDef") {
                pending.extend(profile.many("Profiles", "IfcProfileDef", 0)?.into_iter().map(|part| (part, motion)));
            } else if profile.is("IfcDerivedProfileDef") {
                pending.push((profile.one("ParentProfile", "IfcProfileDef")?, motion * derivation(profile)?));
            } else {
                let position = profile
                    .optional("Position", node("IfcPlacement"))?
                    .map(|it| self.geometry.frame(it))
                    .transpose()?;
                let motion = motion
                    * position.map_or(DAffine2::IDENTITY, |it| {
                        DAffine2::from_cols(it.x_axis.truncate(), it.y_axis.truncate(), it.translation.truncate())
                    });
                let (local, shift) = (motion.matrix2.transpose() * direction, motion.translation.dot(direction));
                extents.push([shift - self.reach(profile, -local)?, shift + self.reach(profile, local)?]);
            }
        }
        Err(whole.error(ErrorKind::TooComplex))
    }

    fn reach(&mut self, profile: Node<'m>, direction: DVec2) -> Result<f64, Error> {
        if profile.is("IfcEllipseProfileDef") {
            return Ok((DVec2::new(profile.real("SemiAxis1")?, profile.real("SemiAxis2")?) * direction).length());
        } else if profile.is("IfcParameterizedProfileDef") {
            let (corners, radius) = outline(profile)?;
            return Ok(corners.iter().map(|&it| DVec2::from(it).dot(direction)).fold(f64::MIN, f64::max)
                + radius * direction.length());
        }
        let curve = profile.optional("OuterCurve", node("IfcCurve"))?.or(profile.optional("Curve", node("IfcCurve"))?);
        let track = self.track(curve.ok_or_else(|| profile.error(ErrorKind::Unsupported))?)?;
        let half_thickness = profile.optional("Thickness", Content::as_f64)?.unwrap_or(0.0) / 2.0;
        let (reach, _) = track.greatest((f64::MIN, 24), |span, share| {
            let aside = if half_thickness > 0.0 {
                track.tangent(span, share)?.truncate().perp_dot(direction).abs()
            } else {
                0.0
            };
            Ok(track.point(span, share)?.truncate().dot(direction) + half_thickness * aside)
        })?;
        Ok(reach)
    }
}

/// The corners that a rubber band around a parameterised profile would touch, and the radius that it has beyond them.
/// The small roundings at the edges of flanges are left out.
fn outline(profile: Node<'_>) -> Result<(Vec<[f64; 2]>, f64), Error> {
    let given = |attribute| profile.optional(attribute, Content::as_f64);
    let half = |attribute| Ok::<_, Error>(profile.real(attribute)? / 2.0);
    let trapezium = |bottom: f64, top: f64, y: f64| vec![[-bottom, -y], [bottom, -y], [top, y], [-top, y]];
    let corners = if profile.is("IfcCircleProfileDef") {
        return Ok((vec![[0.0; 2]], profile.real("Radius")?));
    } else if profile.is("IfcRectangleProfileDef") {
        let radius = given("RoundingRadius")?.or(given("OuterFilletRadius")?).unwrap_or(0.0);
        return Ok((trapezium(half("XDim")? - radius, half("XDim")? - radius, half("YDim")? - radius), radius));
    } else if profile.is("IfcIShapeProfileDef") || profile.is("IfcAsymmetricIShapeProfileDef") {
        let bottom = given("BottomFlangeWidth")?.map_or_else(|| profile.real("OverallWidth"), Ok)?;
        trapezium(bottom / 2.0, given("TopFlangeWidth")?.unwrap_or(bottom) / 2.0, half("OverallDepth")?)
    } else if profile.is("IfcCShapeProfileDef") {
        trapezium(half("Width")?, half("Width")?, half("Depth")?)
    } else if profile.is("IfcUShapeProfileDef") {
        trapezium(half("FlangeWidth")?, half("FlangeWidth")?, half("Depth")?)
    } else if profile.is("IfcTShapeProfileDef") {
        let (x, y, flange) = (half("FlangeWidth")?, half("Depth")?, profile.real("FlangeThickness")?);
        [trapezium(half("WebThickness")?, x, y), vec![[-x, y - flange], [x, y - flange]]].concat()
    } else if profile.is("IfcLShapeProfileDef") {
        let (y, thickness) = (half("Depth")?, profile.real("Thickness")?);
        let x = given("Width")?.map_or(y, |width| width / 2.0);
        vec![[-x, -y], [x, -y], [x, thickness - y], [thickness - x, y], [-x, y]]
    } else if profile.is("IfcZShapeProfileDef") {
        let (web, y, flange) = (half("WebThickness")?, half("Depth")?, profile.real("FlangeThickness")?);
        let x = profile.real("FlangeWidth")? - web;
        vec![[-web, -y], [x, -y], [x, flange - y], [web, y], [-x, y], [-x, y - flange]]
    } else if profile.is("IfcTrapeziumProfileDef") {
        let (x, y, offset) = (half("BottomXDim")?, half("YDim")?, profile.real("TopXOffset")?);
        vec![[-x, -y], [x, -y], [offset - x, y], [offset - x + profile.real("TopXDim")?, y]]
    } else {
        return Err(profile.error(ErrorKind::Unsupported));
    };
    Ok((corners, 0.0))
}

/// The transformation of an IfcDerivedProfileDef, with the axes that the schema's function IfcBaseAxis gives.
fn derivation(profile: Node<'_>) -> Result<DAffine2, Error> {
    if profile.is("IfcMirroredProfileDef") {
        return Ok(DAffine2::from_scale(DVec2::new(-1.0, 1.0)));
    }
    let operator = profile.one("Operator", "IfcCartesianTransformationOperator")?;
    let axis = |name| {
        Ok::<_, Error>(
            operator.optional(name, node("IfcDirection"))?.map(direction).transpose()?.map(|it| it.truncate()),
        )
    };
    let (first, second) = (axis("Axis1")?, axis("Axis2")?);
    let x = first.or(second.map(|it| -it.perp())).unwrap_or(DVec2::X);
    let y = if second.is_some_and(|it| it.dot(x.perp()) < 0.0) { -x.perp() } else { x.perp() };
    let scale = operator.optional("Scale", Content::as_f64)?.unwrap_or(1.0);
    let (second_scale, origin) =
        (operator.optional("Scale2", Content::as_f64)?, operator.one("LocalOrigin", "IfcCartesianPoint")?);
    Ok(DAffine2::from_cols(x * scale, y * second_scale.unwrap_or(scale), coordinates(origin)?.truncate()))
}
