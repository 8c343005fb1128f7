//! "A list of points" in `spec/points.md`.

use mandelcert_certs::{Claims, Role, Subject, claims::Points};

use super::{kind::Kind, scene::Whole};
use crate::{
    claims::statement::Measured,
    derive::{Checking, Derived, Survey, fits, list},
    plane::Status,
    rejection::{Result, require},
};

pub struct List {
    count: u64,
    whole: Whole,
}

impl List {
    pub fn of(subject: &Subject, count: u64) -> Result<List> {
        Ok(List { count, whole: Whole::of(subject)? })
    }
}

impl Kind for List {
    fn roles(&self) -> Vec<Survey<'_>> {
        self.whole.roles().into_iter().chain([fits(Role::Points, list::survey)]).collect()
    }

    fn derive(&self, checking: &Checking) -> Result<Derived> {
        let (points, mut derived) = self
            .whole
            .derive_with(checking, |scope, ledger| list::derive(checking, scope, ledger))?;
        require(points.len() as u64 == self.count, "the list does not have its count of points")?;
        let count = |is: fn(Status) -> bool| {
            points.iter().filter(|x| is(x.map_or(Status::Unknown, |x| x.status))).count() as u64
        };
        derived.claims.points = Some(Points {
            inside: count(|status| matches!(status, Status::Inside(_))),
            outside: count(|status| status == Status::Outside),
            unknown: count(|status| status == Status::Unknown),
        });
        Ok(Derived { points, ..derived })
    }

    fn measured(&self) -> Option<Measured<'_>> {
        self.whole.kind.as_ref()?.measured()
    }

    fn words(&self, claims: &Claims) -> Vec<Option<String>> {
        let (count, (set, ..)) = (self.count, self.whole.names);
        let counts = claims.points.map(|Points { inside, outside, unknown }| {
            format!("of the {count} listed points, {inside} are inside {set}, {outside} outside, {unknown} unknown")
        });
        [vec![counts], self.whole.words(claims)].concat()
    }
}
