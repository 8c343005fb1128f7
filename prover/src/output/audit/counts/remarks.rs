//! What else a user should know of a table's totals. Nothing is proved.

use std::path::Path;

use mandelcert_certs::times::UNKNOWN;
use mandelcert_check::internal::Theirs;

use super::{
    findings::{Cause, Findings},
    reading::Reading,
};
use crate::{
    names::Name,
    setting::{ESCAPE_RADIUS, FORMULA},
};

/// `view` is as the user has given it.
pub fn remarks(
    reading: &Reading,
    theirs: &Theirs,
    findings: &Findings,
    view: Option<&str>,
) -> Vec<String> {
    let (wrong, glitches, all) =
        (findings.wrong.len(), findings.count(Cause::Glitch), theirs.entries.len());
    let mut claims = theirs.entries.iter().filter(|entry| **entry != UNKNOWN);
    let is_flat = all > 1 && claims.next().is_some_and(|first| claims.all(|other| other == first));
    let untested = findings.wrong.iter().filter(|x| x.proved == 1 && x.theirs == 2).count();
    let is_first_untested = untested > 0 && !theirs.entries.contains(&1);
    let kfs = view.filter(|_| glitches > 0 && reading.view.sampling.is_jitter_elsewhere);
    let is_smooth = reading.numbering.rounding.is_some()
        && findings.proved.question.bailout.escape_radius.0 < 10;
    [
        is_flat.then(|| "every pixel of the table says the same, so the audit tests little".to_owned()),
        is_first_untested.then(|| {
            let which = if untested == wrong { "all".into() } else { untested.to_string() };
            format!("{which} of the wrong pixels escape at iteration 1, which the program seems never to test")
        }),
        kfs.map(|view| {
            format!(
                "Kalles Fraktaler keeps its jitter in its settings, and not in the .kfr file. If jitter was \
                 on, save those settings as {}, where the audit reads them",
                Path::new(view).with_extension("kfs").shown()
            )
        }),
        (is_smooth && glitches > 0).then(|| {
            "at so small an escape radius, a smooth count does not tell the whole one: draw it with a radius of 100 or more"
                .to_owned()
        }),
        (!is_flat && !is_first_untested && 2 * glitches > all).then(|| {
            format!("most pixels are glitches: the view, {FORMULA} and {ESCAPE_RADIUS} may not be those of the program")
        }),
    ]
    .into_iter()
    .flatten()
    .collect()
}
