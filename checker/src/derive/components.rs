//! What one part of components proves.

use std::collections::BTreeMap;

use mandelcert_certs::{
    Fraction,
    component::{Component, Components},
    part,
};
use rug::{Integer, Rational};

use super::Tally;
use crate::{
    arithmetic::pi_from_below,
    meter::Meter,
    options::Options,
    rejection::{Rejection, Result},
    rules::{
        Rule, Scope,
        component::{self, AREA_BITS},
    },
    stop::Outcome,
};

/// With a `size`, the components that are shown to be at least so large are added up apart as well.
pub fn tally_components(
    part: &Components,
    size: Option<&Rational>,
    steps: u64,
    options: &Options,
) -> Result<Tally> {
    let (mut meter, mut shares, mut large) =
        (Meter { left: steps }, Integer::new(), Integer::new());
    let (mut first, mut last) = (None, None);
    each_component(part, |witness| {
        // Checks 1 and 2 come first, since they keep the numbers of check 3 short.
        component::admit(&witness, options)?;
        let [begins, ends] = component::check_order(&witness, last.as_ref())?;
        first.get_or_insert(begins);
        last = Some(ends);
        let series = component::series(&witness, options, &mut meter)?;
        let share = component::share(&witness, &series.sum);
        // Check 8 of `spec/hit.md`.
        if let Some((size, a_1)) = size.zip(series.a.get(1))
            && Rational::from(a_1.min_abs(witness.precision)?) >> witness.precision >= *size
        {
            large += &share;
        }
        shares += share;
        Ok(())
    })?;
    let (first, last) = first.zip(last).ok_or(Rejection::invalid("the part lists no component"))?;
    let area = |shares: Integer| Fraction((Rational::from(shares) >> AREA_BITS) * pi_from_below());
    Ok(Tally {
        span: [first, last],
        area: area(shares),
        given_up: None,
        large: size.map(|_| area(large)),
        rules: BTreeMap::from([(Rule::Component, part.count.into())]),
        steps: meter.spent_of(steps),
    })
}

pub fn survey(bytes: &[u8], scope: Scope) -> Result<()> {
    each_component(&part::decode(bytes)?, |witness| component::admit(&witness, scope.options))
}

pub fn each_component(
    part: &Components,
    mut visit: impl FnMut(Component) -> Outcome<()>,
) -> Result<()> {
    let mut number = 0u64;
    part.walk(|witness| {
        number = number.saturating_add(1);
        visit(witness).map_err(|stop| {
            Rejection::of_rule(Rule::Component, format!("component {number}"), stop)
        })
    })
}
