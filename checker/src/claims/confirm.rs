//! "Claims" in `spec/format.md`: the manifest's claims must follow from what was derived.

use mandelcert_certs::{
    Claims,
    claims::{Bounds, Component, ERROR_BITS},
    manifest::MANIFEST,
    number::decimal,
};
use rug::Rational;

use crate::{
    derive::Derived,
    rejection::{Result, require},
};

/// `provable` has every claim that the facts allow, but for the bounds, where any weaker one will do.
pub fn confirm(claimed: &Claims, provable: &Claims, derived: &Derived) -> Result<()> {
    // With no `..`, a new claim does not compile until it is confirmed here.
    let Claims {
        area,
        sampled_area,
        membership,
        escape_step,
        period,
        connected,
        sinks,
        cycles,
        basin,
        images,
        escape_times,
        audit,
        points,
        distance,
        component,
    } = claimed;
    let [lower, upper] = claimed.bounds();
    let (least, most) = (claimed.sampled_lower(), claimed.sampled_upper());
    let checks = [
        ("area", area.is_none() || lower.is_some() || upper.is_some()),
        ("area.lower", lower.is_none() || at_most(&lower, &derived.lower)),
        ("area.upper", upper.is_none() || at_most(&derived.upper, &upper)),
        ("sampled_area", sampled_area.is_none() || least.is_some() || most.is_some()),
        ("sampled_area", most.is_none() || at_most(&derived.sampled_upper, &most)),
        ("sampled_area.lower", least.is_none() || at_most(&least, &derived.sampled_lower)),
        (
            "sampled_area.error_bits",
            sampled_area.as_ref().is_none_or(|x| x.error_bits == ERROR_BITS),
        ),
        ("membership", follows(membership, &provable.membership)),
        ("escape_step", follows(escape_step, &provable.escape_step)),
        ("period", follows(period, &provable.period)),
        ("connected", follows(connected, &provable.connected)),
        ("sinks", follows(sinks, &provable.sinks)),
        ("cycles", super::cycles::follows(cycles.as_deref(), derived.cycles.as_deref())),
        ("basin", follows(basin, &provable.basin)),
        ("images", *images == provable.images),
        ("escape_times", *escape_times == provable.escape_times),
        ("audit", *audit == provable.audit),
        ("points", *points == provable.points),
        ("distance", distance.as_ref().is_none_or(|x| is_no_tighter(x, derived))),
        ("component", component.as_ref().is_none_or(|x| is_of_the_component(x, derived))),
    ];
    for (claim, holds) in checks {
        require(holds, "the claim does not follow from the witnesses")
            .map_err(|rejection| rejection.of_claim(claim).in_file(MANIFEST))?;
    }
    require(*claimed != Claims::default(), "the bundle claims nothing")
}

fn is_no_tighter(Bounds { lower, upper }: &Bounds, derived: &Derived) -> bool {
    let [lower, upper] = [lower, upper].map(|text| decimal(text).map(Rational::square));
    let (least, most) = derived.distance_squared.clone().map(<(_, _)>::from).unzip();
    at_most(&lower, &least) && at_most(&most, &upper)
}

/// It may be about the mirror image.
fn is_of_the_component(Component { period, centre, area }: &Component, derived: &Derived) -> bool {
    derived.component.as_ref().zip(centre.value()).is_some_and(|(proved, centre)| {
        let holds = centre.contains(&proved.centre) || centre.contains(&proved.centre.conjugate());
        holds && *period == proved.period && decimal(&area.lower).is_some_and(|x| x <= proved.area)
    })
}

/// Whether both are there, and a <= b.
fn at_most(a: &Option<Rational>, b: &Option<Rational>) -> bool {
    matches!((a, b), (Some(a), Some(b)) if a <= b)
}

fn follows<T: PartialEq>(claimed: &Option<T>, provable: &Option<T>) -> bool {
    claimed.is_none() || claimed == provable
}
