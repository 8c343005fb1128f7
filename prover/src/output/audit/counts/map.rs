//! The map of an audit: the picture in pale blues, and its wrong pixels in strong colours.

use mandelcert_certs::times::SURVIVED;
use mandelcert_check::internal::{Colour, Judgement};

use super::findings::{Cause, Findings};
use crate::{
    error::Result,
    output::{audit::map::AuditMap, canvas, equalised::Equalised},
};

/// From the first steps to the last.
const CONFIRMED: [Colour; 2] = [[250, 252, 255], [150, 184, 220]];
const CONFIRMED_INTERIOR: Colour = [0, 0, 0];
const UNDECIDED: Colour = [128, 128, 128];

fn of_cause(cause: Cause) -> Colour {
    match cause {
        Cause::Glitch => [230, 25, 25],
        Cause::Chaotic => [255, 170, 0],
        Cause::Untested => [150, 40, 200],
    }
}

/// A PNG with a legend. Its imaginary axis runs upward, whatever the table's does.
pub fn map(findings: &Findings, digest: &str) -> Result<Vec<u8>> {
    let title =
        format!("Audit. This map is not certified; its totals are those of {}.", &digest[..12]);
    let pixels: Vec<[u32; 2]> = findings.wrong.iter().map(|wrong| wrong.pixel).collect();
    bare_map(findings).ringed(&pixels).with_legend(&title)
}

pub fn bare_map(findings: &Findings) -> AuditMap {
    let Findings { proved, judgements, wrong, .. } = findings;
    let palette = Equalised::over(proved.steps());
    let ground = |(judgement, entry): (&Judgement, &i32)| match (judgement, *entry) {
        (Judgement::Confirmed, SURVIVED) => CONFIRMED_INTERIOR,
        (Judgement::Confirmed, step) => {
            canvas::ramp(&CONFIRMED, palette.place(step.cast_unsigned()))
        }
        _ => UNDECIDED,
    };
    let mut colours: Vec<Colour> = judgements.iter().zip(proved.entries).map(ground).collect();
    let index = |column: u32, row: u32| (row * proved.size()[0] + column) as usize;
    for wrong in wrong {
        colours[index(wrong.pixel[0], wrong.pixel[1])] = of_cause(wrong.cause);
    }
    let count = |colour: Colour| colours.iter().filter(|shown| **shown == colour).count();
    let (interior, undecided) = (count(CONFIRMED_INTERIOR), count(UNDECIDED));
    let escaping = colours.len() - interior - undecided - wrong.len();
    let mut legend = vec![
        (CONFIRMED[1], format!("confirmed escape: {escaping}")),
        (CONFIRMED_INTERIOR, format!("confirmed no escape: {interior}")),
        (UNDECIDED, format!("undecided: {undecided}")),
    ];
    for cause in Cause::ALL.into_iter().filter(|cause| findings.count(*cause) > 0) {
        legend
            .push((of_cause(cause), format!("wrong, {}: {}", cause.word(), findings.count(cause))));
    }
    AuditMap { size: proved.size(), colours, legend }
}
