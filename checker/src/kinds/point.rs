//! "A point or a box" in `spec/pictures.md`.

use mandelcert_certs::{Claims, Tile, manifest::Membership, show};

use super::{kind::Kind, scene::Scene};
use crate::{
    claims::statement::Measured,
    derive::{Checking, Derived, Survey},
    plane::Status,
    rejection::Result,
    stop::Stop,
};

pub struct Point(pub Scene);

impl Kind for Point {
    fn roles(&self) -> Vec<Survey<'_>> {
        self.0.roles()
    }

    fn derive(&self, checking: &Checking) -> Result<Derived> {
        let mut derived = self.0.derive(checking)?;
        let (tiles, claims) = (derived.tiles.as_ref().ok_or(Stop::Defect)?, &mut derived.claims);
        let exact = tiles.single().filter(|finding| finding.exact).map(|finding| finding.count);
        match tiles.status(Tile::ROOT) {
            Status::Inside(_) => {
                claims.membership = Some(Membership::Inside);
                claims.period = exact.and_then(|period| period.try_into().ok());
            }
            Status::Outside => {
                claims.membership = Some(Membership::Outside);
                claims.escape_step = exact;
            }
            Status::Unknown => (),
        }
        Ok(derived)
    }

    fn measured(&self) -> Option<Measured<'_>> {
        self.0.measured()
    }

    fn words(&self, claims: &Claims) -> Vec<Option<String>> {
        let ((set, start, k), each) = (self.0.names, "at every point of the region");
        let radius = show::number(&(rug::Rational::from(1) << i32::from(k)));
        let side = |membership| if membership == Membership::Inside { "inside" } else { "outside" };
        let cycle = |p| format!("{each}, there is an attracting cycle of exact period {p}");
        let escape =
            |n| format!("{each}, with z_0 = {start}, |z_n| > {radius} first holds at n = {n}");
        let own = vec![
            claims.membership.map(|x| format!("every point of the region is {} {set}", side(x))),
            claims.escape_step.map(escape),
            claims.period.map(cycle),
        ];
        [own, self.0.words(claims)].concat()
    }
}
