//! The area that the components of each period are proved to have.

use std::collections::BTreeMap;

use mandelcert_certs::{File, Role};
use mandelcert_check::internal::{Bundle, pi_from_below};
use rayon::prelude::*;
use rug::Rational;

use super::html::Html;
use crate::{
    bundle::{component_area, decimal, each_component},
    error::Result,
    progress::Task,
};

/// Periods up to this one have a row each. Later rows end at powers of two.
const SINGLE: u32 = 16;
/// The bars' logarithmic scale spans at least so many powers of ten.
const DECADES: f64 = 3.0;

#[derive(Default)]
struct Share {
    /// With mirror images.
    components: u64,
    /// Over pi.
    area: Rational,
}

/// By the first and last period of a row.
type Shares = BTreeMap<[u32; 2], Share>;

/// Empty where the bundle lists no component.
pub fn section(bundle: &Bundle) -> Result<Html> {
    let files = bundle.manifest.with_role(Role::Components);
    let progress = Task::new("adding up periods", files.len() as u64);
    let read = |file: &&File| shares(bundle, file).inspect(|_| progress.advance(1));
    let parts: Vec<Shares> = files.par_iter().with_max_len(1).map(read).collect::<Result<_>>()?;
    let mut all = Shares::new();
    for (periods, share) in parts.into_iter().flatten() {
        let sum = all.entry(periods).or_default();
        sum.components += share.components;
        sum.area += share.area;
    }
    Ok(if all.is_empty() { Html::default() } else { table(&all) })
}

fn shares(bundle: &Bundle, file: &File) -> Result<Shares> {
    let mut shares = Shares::new();
    each_component(bundle, file, |witness| {
        let (period, last) = (witness.period, witness.period.next_power_of_two());
        let periods = if period <= SINGLE { [period; 2] } else { [last / 2 + 1, last] };
        let share = shares.entry(periods).or_default();
        share.components += if witness.im == 0 { 1 } else { 2 };
        share.area += component_area(&witness).expect("the bundle is checked");
    })?;
    Ok(shares)
}

fn table(shares: &Shares) -> Html {
    let area = |share: &Share| &share.area * pi_from_below();
    let log = |share: &Share| libm::log10(area(share).to_f64().max(1e-12));
    let least = shares.values().map(log).fold(-DECADES, f64::min).floor() - 1.0;
    let row = |(&[first, last], share): (&[u32; 2], &Share)| {
        let periods = if first == last { first.to_string() } else { format!("{first}–{last}") };
        let fields = [periods, share.components.to_string(), decimal::down(&area(share), 10)];
        let length = 100.0 * (log(share) - least) / (1.0 - least);
        let bar = Html::fill(
            "<td class=\"plot\"><div class=\"bar\" style=\"width: {{length}}%\"></div></td>",
            &[("length", Html::text(format!("{length:.2}")))],
        );
        Html::from_iter([Html::each("td", fields), bar]).inside("tr")
    };
    Html::fill(
        include_str!("templates/periods.html"),
        &[("rows", shares.iter().map(row).collect()), ("least", Html::text(least))],
    )
}
