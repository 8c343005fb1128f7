//! "One component" in `spec/points.md`.

use mandelcert_certs::{Claims, Rect, Role, component::Component as Witness, part};
use rug::{Integer, Rational};

use super::kind::Kind;
use crate::{
    arithmetic::pi_from_below,
    claims::statement,
    derive::{Checking, Derived, Survey, components, derived, fits},
    files::steps_of,
    meter::Meter,
    options::Options,
    rejection::{Result, require, within},
    rules::{Rule, component::series},
    stop::{Outcome, ensure},
};

pub struct Component {
    pub period: u32,
}

impl Kind for Component {
    fn roles(&self) -> Vec<Survey<'_>> {
        vec![fits(Role::Centre, components::survey)]
    }

    fn derive(&self, checking: &Checking) -> Result<Derived> {
        let mut derived = Derived::default();
        let Some(file) = checking.files.only(Role::Centre, "two parts hold a centre")? else {
            return Ok(derived);
        };
        let mut meter = Meter { left: file.steps };
        within(&file.path, || {
            let part: mandelcert_certs::component::Components =
                part::decode(&checking.read(file)?)?;
            require(part.count == 1, "the part does not hold exactly one component")?;
            components::each_component(&part, |witness| {
                ensure(witness.period == self.period, "the period is not the manifest's")?;
                derived.component = Some(alone(&witness, &checking.options, &mut meter)?);
                Ok(())
            })
        })?;
        derived.ledger.count(Rule::Component, 1);
        derived.ledger.steps.insert(file.path.clone(), meter.spent_of(file.steps));
        checking.watch.advance(steps_of([file])).map(|()| derived)
    }

    fn words(&self, claims: &Claims) -> Vec<Option<String>> {
        let Some(claim) = &claims.component else { return Vec::new() };
        let centre = claim
            .centre
            .value()
            .map(|rect| format!("its centre lies in {}", statement::point(&rect)));
        vec![
            Some(format!("there is a hyperbolic component of exact period {}", claim.period)),
            centre,
            Some(format!("its area is at least {}", statement::bound(&claim.area.lower, false))),
        ]
    }
}

/// What a witness proves of its one component.
#[expect(clippy::arithmetic_side_effects, reason = "p <= 2^24")]
pub fn alone(
    witness: &Witness,
    options: &Options,
    meter: &mut Meter,
) -> Outcome<derived::Component> {
    let sum = series(witness, options, meter)?.sum;
    let Witness { period, precision: p, exponent: e, re, im, .. } = witness;
    let side =
        |x: &Integer, radius: i8| [-radius, radius].map(|r| Rational::from(x.clone() + r) >> *e);
    // A disc that is its own mirror image has a real centre.
    let centre = Rect { re: side(re, 1), im: side(im, (*im != 0).into()) };
    let area = (Rational::from(sum) >> (2 * p)) * pi_from_below();
    Ok(derived::Component { period: *period, centre, area })
}
