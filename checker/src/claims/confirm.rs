//! "Claims" in `spec/format.md`: the manifest's claims must follow from what was derived.

use mandelcert_certs::{
    Claims,
    manifest::{ERROR_BITS, MANIFEST},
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
        images,
        escape_times,
        audit,
    } = claimed;
    let ([lower, upper], sampled) = (claimed.bounds(), claimed.sampled_upper());
    let checks = [
        ("area", area.is_none() || lower.is_some() || upper.is_some()),
        ("area.lower", lower.is_none() || at_most(&lower, &derived.lower)),
        ("area.upper", upper.is_none() || at_most(&derived.upper, &upper)),
        ("sampled_area", sampled_area.is_none() || at_most(&derived.sampled_upper, &sampled)),
        (
            "sampled_area.error_bits",
            sampled_area.as_ref().is_none_or(|x| x.error_bits == ERROR_BITS),
        ),
        ("membership", follows(membership, &provable.membership)),
        ("escape_step", follows(escape_step, &provable.escape_step)),
        ("period", follows(period, &provable.period)),
        ("connected", follows(connected, &provable.connected)),
        ("sinks", follows(sinks, &provable.sinks)),
        ("images", *images == provable.images),
        ("escape_times", *escape_times == provable.escape_times),
        ("audit", *audit == provable.audit),
    ];
    for (claim, holds) in checks {
        require(holds, "the claim does not follow from the witnesses")
            .map_err(|rejection| rejection.of_claim(claim).in_file(MANIFEST))?;
    }
    require(*claimed != Claims::default(), "the bundle claims nothing")
}

/// Whether both are there, and a <= b.
fn at_most(a: &Option<Rational>, b: &Option<Rational>) -> bool {
    matches!((a, b), (Some(a), Some(b)) if a <= b)
}

fn follows<T: PartialEq>(claimed: &Option<T>, provable: &Option<T>) -> bool {
    claimed.is_none() || claimed == provable
}
