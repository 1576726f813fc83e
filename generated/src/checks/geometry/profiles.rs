//! Profiles and filled areas that are given by curves.

use express_runtime::Content;

use super::Checker;
use super::contact::Drawing;
use super::rules::*;
use super::track::Track;
use super::words::Size;
use crate::geometry::Error;
use crate::read::node::{Node, list, node};

/// The rules under which the faults of an outer curve with holes are reported.
pub struct HoleRules {
    pub closed: &'static Rule,
    pub apart: &'static Rule,
    pub inside: &'static Rule,
    pub not_nested: &'static Rule,
}

pub fn closed<'m>(checker: &mut Checker<'m>, profile: Node<'m>) -> Result<(), Error> {
    let outer = checker.track(profile.one("OuterCurve", "IfcCurve")?)?;
    let is_sound = checker.is_closed(PROFILE_CLOSED, &outer) & checker.is_simple(PROFILE_SIMPLE, &outer, true)?;
    let rules = HoleRules { closed: HOLE_CLOSED, apart: HOLE_APART, inside: HOLE_INSIDE, not_nested: HOLE_NOT_NESTED };
    let tracks = checker.with_holes(outer, profile, "InnerCurves")?;
    holes(checker, &rules, &tracks, is_sound)
}

/// Checks the holes that follow an outer curve. Unless that curve `is_sound`, nothing can be said to lie inside it.
pub fn holes(
    checker: &mut Checker<'_>,
    rules: &HoleRules,
    tracks: &[Track<'_>],
    mut is_sound: bool,
) -> Result<(), Error> {
    if tracks.len() < 2 {
        return Ok(());
    }
    for hole in &tracks[1..] {
        is_sound &= checker.is_closed(rules.closed, hole) & checker.is_simple(rules.apart, hole, true)?;
    }
    let drawing = Drawing::new(tracks);
    if let Some(contact) = drawing.contact(checker.precision())? {
        checker.contact(rules.apart, tracks, &contact);
        return Ok(());
    }
    for (position, hole) in tracks.iter().enumerate().skip(1).take_while(|_| is_sound) {
        let around = drawing.around(position)?;
        if around.first() != Some(&0) {
            checker.error(rules.inside, format!("{} is not inside {}", hole.node, tracks[0].node));
        }
        if let Some(&other) = around.iter().find(|&&other| other > 0) {
            checker.error(rules.not_nested, format!("{} is inside {}", hole.node, tracks[other].node));
            break;
        }
    }
    Ok(())
}

pub fn open<'m>(checker: &mut Checker<'m>, profile: Node<'m>) -> Result<(), Error> {
    let (track, has_thickness) =
        (checker.track(profile.one("Curve", "IfcCurve")?)?, profile.is("IfcCenterLineProfileDef"));
    let is_closed = !checker.exceeds(track.gap(), track.ends()[0]);
    if is_closed {
        let rule = if has_thickness { CENTRE_LINE_OPEN } else { PROFILE_OPEN };
        checker.miss(rule, format!("the ends of {} are {} apart", track.node, Size(track.gap())));
    }
    if has_thickness {
        checker.is_simple(CENTRE_LINE_SIMPLE, &track, is_closed)?;
    }
    Ok(())
}

pub fn fill_area<'m>(checker: &mut Checker<'m>, area: Node<'m>) -> Result<(), Error> {
    if area.optional("InnerBoundaries", Some::<Content<'_>>)?.is_none() {
        return Ok(());
    }
    let outer = checker.track(area.one("OuterBoundary", "IfcCurve")?)?;
    let tracks = checker.with_holes(outer, area, "InnerBoundaries")?;
    let (drawing, rule) =
        (Drawing::new(&tracks), |position| if position == 0 { FILL_OUTER_APART } else { FILL_HOLES_APART });
    if let Some(contact) = drawing.contact(checker.precision())? {
        checker.contact(rule(contact.owners[1]), &tracks, &contact);
        return Ok(());
    }
    // The curves of an annotation can stand anywhere in space, and only those in the plane z = 0 have an inside.
    let is_flat = tracks.iter().flat_map(|it| &it.spans).all(|it| it.ends[0].z == 0.0 && it.ends[1].z == 0.0);
    for (position, track) in tracks.iter().enumerate().take_while(|_| is_flat) {
        if let Some(other) = drawing.around(position)?.into_iter().find(|&other| other > 0) {
            checker.error(rule(position), format!("{} is inside {}", track.node, tracks[other].node));
            break;
        }
    }
    Ok(())
}

impl<'m> Checker<'m> {
    pub fn track(&mut self, curve: Node<'m>) -> Result<Track<'m>, Error> {
        Track::whole(curve, self.curve(curve)?)
    }

    /// Returns the outer curve and then the curves in an attribute of its owner, if the owner has that attribute.
    pub fn with_holes(
        &mut self,
        outer: Track<'m>,
        owner: Node<'m>,
        attribute: &'static str,
    ) -> Result<Vec<Track<'m>>, Error> {
        let holes = owner.optional(attribute, list(node("IfcCurve")))?.unwrap_or_default();
        std::iter::once(Ok(outer)).chain(holes.into_iter().map(|hole| self.track(hole))).collect()
    }
}
