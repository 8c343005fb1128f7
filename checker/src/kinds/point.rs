//! "A point or a box" in `spec/points.md`.

use mandelcert_certs::{
    Claims, Role,
    claims::{Bounds, Membership},
    show,
};

use super::{kind::Kind, scene::Scene};
use crate::{
    claims::statement::{Measured, bound},
    derive::{Checking, Derived, Survey, distance, fits},
    plane::{PixelStatus, Status},
    rejection::Result,
    rules::Rule,
    stop::Stop,
};

pub struct Point(pub Scene);

impl Kind for Point {
    fn roles(&self) -> Vec<Survey<'_>> {
        let is_a_parameter = self.0.whole.kind.is_none() && self.0.region.view.extent() == [0, 0];
        let distance = is_a_parameter.then(|| fits(Role::Distance, distance::survey));
        self.0.roles().into_iter().chain(distance).collect()
    }

    fn derive(&self, checking: &Checking) -> Result<Derived> {
        let mut derived = self.0.derive(checking)?;
        let (tiles, claims) = (derived.tiles.as_mut().ok_or(Stop::Defect)?, &mut derived.claims);
        // Leaves of two fates show the boundary, with no part of that role.
        tiles.witnessed.get_or_insert_default();
        let exact = tiles.single().filter(|finding| finding.exact).map(|finding| finding.count);
        match tiles.pixel_status(tiles.pixels.as_ref().ok_or(Stop::Defect)?, 0, 0) {
            PixelStatus::Whole(Status::Inside(label)) => {
                // The label of cells says nothing of a tile's edge.
                let is_closed = tiles.atlas.values().iter().all(|x| x.rule == Rule::Basin);
                claims.basin = is_closed.then_some(label);
                claims.membership = Some(Membership::Inside);
                claims.period = exact.and_then(|period| period.try_into().ok());
            }
            PixelStatus::Whole(Status::Outside) => {
                claims.membership = Some(Membership::Outside);
                claims.escape_step = exact;
            }
            PixelStatus::Boundary => claims.membership = Some(Membership::Boundary),
            PixelStatus::Whole(Status::Unknown) => (),
        }
        distance::derive(checking, &self.0.region.view, &mut derived).map(|()| derived)
    }

    fn measured(&self) -> Option<Measured<'_>> {
        self.0.measured()
    }

    fn words(&self, claims: &Claims) -> Vec<Option<String>> {
        let ((set, start, k), each) = (self.0.whole.names, "at every point of the region");
        let radius = show::number(&(rug::Rational::from(1) << i32::from(k)));
        let side = |membership| match membership {
            Membership::Inside => format!("every point of the region is inside {set}"),
            Membership::Outside => format!("every point of the region is outside {set}"),
            Membership::Boundary => format!("the region meets the boundary of {set}"),
        };
        let distance = |Bounds { lower, upper }: &Bounds| {
            format!("{} <= its distance from M <= {}", bound(lower, false), bound(upper, true))
        };
        let cycle = |p| format!("{each}, there is an attracting cycle of exact period {p}");
        let escape =
            |n| format!("{each}, with z_0 = {start}, |z_n| > {radius} first holds at n = {n}");
        let own = vec![
            claims.membership.map(side),
            claims.basin.map(|k| format!("every point of the region is in the basin of cycle {k}")),
            claims.escape_step.map(escape),
            claims.period.map(cycle),
            claims.distance.as_ref().map(distance),
        ];
        [own, self.0.words(claims)].concat()
    }
}
