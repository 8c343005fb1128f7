//! What the answers about the bundles come to, and whether that meets the expectations.

use std::path::Path;

use mandelcert_certs::{Claims, claims::Area, number::decimal};
use serde_json::json;

use super::{
    arguments::Arguments,
    one::{INTACT, SPOT_CHECKED},
    progress::warn,
    reply::Reply,
};
use crate::{
    bundle::Bundle,
    claims::statement::{self, M, Measured},
    rejection::{Kind, Reason, Rejection, Result, printable},
};

/// Among several bundles, an error says which is at fault.
pub fn located(why: Rejection, directory: &Path, arguments: &Arguments) -> Rejection {
    if arguments.directories.len() == 1 || why.kind == Kind::Usage {
        return why;
    }
    let file = why.file.as_ref().map_or(directory.to_owned(), |file| directory.join(file));
    why.in_file(&file.to_string_lossy())
}

/// Takes the answer about each bundle. An invalid one decides, and failing that a declined one.
pub fn conclude(answers: Vec<(&Bundle, Result<Reply>)>, arguments: &Arguments) -> Reply {
    let (mut faults, mut confirmed, mut replies) = (Vec::new(), Vec::new(), Vec::new());
    for (bundle, answer) in answers {
        let reply = answer.unwrap_or_else(|why| {
            faults.push(located(why.clone(), &bundle.directory, arguments));
            Reply::rejected(why, arguments)
        });
        confirmed.extend(reply.confirms.then_some(bundle));
        replies.push((printable(&bundle.directory.to_string_lossy()), reply));
    }
    let whole = match faults.into_iter().min_by_key(|why| why.kind == Kind::Declined) {
        Some(why) => Reply::rejected(why, arguments),
        None => without_faults(&confirmed, arguments),
    };
    // One bundle speaks for itself, unless it has passed a spot check and leaves an expectation open.
    if let Some((_, only)) =
        replies.pop_if(|(_, x)| arguments.directories.len() == 1 && x.code == whole.code)
    {
        return only;
    }
    let text: String =
        replies.iter().map(|(name, x)| format!("\nbundle {name} is {}", x.text)).collect();
    let each = replies.into_iter().map(|(name, x)| x.with("", json!({"bundle": name})).keys);
    whole.with(&text, json!({"bundles": each.collect::<Vec<_>>()}))
}

/// Only the `confirmed` claims meet an expectation, and a spot check confirms none.
fn without_faults(confirmed: &[&Bundle], arguments: &Arguments) -> Reply {
    let (mut lines, mut open) = (String::new(), Vec::new());
    for expectation in arguments.expectations() {
        let text = format!("{:?}", expectation.text);
        if expectation.check_together(confirmed).is_ok() {
            lines += &format!("  {text} is met\n");
        } else {
            open.push(text);
        }
        if let Some(caution) = confirmed.iter().find_map(|x| expectation.caution(x)) {
            warn(&format!("warning: {caution}\n"));
        }
    }
    if !arguments.expect.is_empty() && !arguments.receipts.is_empty() {
        warn("warning: --expect is met only on the word of the receipts, and is not proved\n");
    }
    let reply = if !open.is_empty() {
        let why = format!(
            "{} is claimed, but only a check without --spot proves it",
            open.join(" with ")
        );
        Reply::rejected(Rejection::new(Reason::Unchecked, why).of_claim("--expect"), arguments)
    } else if arguments.hashes_only {
        Reply::of("intact", INTACT, "", json!({}))
    } else if arguments.spot.is_some() {
        let meaning = "no fault was found; this proves no claim of a bundle of which only some parts were checked";
        Reply::of(SPOT_CHECKED, meaning, "", json!({}))
    } else if confirmed.iter().any(|x| x.manifest.claims.sampled_area.is_some()) {
        let meaning = "every claim of every bundle holds, a sampled one only with high probability";
        Reply::of("valid", meaning, "", json!({}))
    } else {
        Reply::of("valid", "every claim of every bundle holds", "", json!({}))
    };
    let best = best_bounds(confirmed);
    let Some(bounds) = statement::area(&best, WHOLE) else { return reply.with(&lines, json!({})) };
    let text = format!("{lines}  what was checked in full proves {bounds}\n");
    reply.with(&text, json!({"area": best.area, "area_of": M}))
}

const WHOLE: Option<Measured> = Some(Measured(M, &[]));

/// The best of these bounds on the area of the whole of M, if there are any.
fn best_bounds(bundles: &[&Bundle]) -> Claims {
    let of_m = bundles.iter().filter(|x| x.kind.get().measured() == WHOLE);
    let areas = of_m.filter_map(|x| x.manifest.claims.area.as_ref());
    let lower = areas.clone().filter_map(|x| x.lower.clone()).max_by_key(|x| decimal(x));
    let upper = areas.filter_map(|x| x.upper.clone()).min_by_key(|x| decimal(x));
    let area = (lower.is_some() || upper.is_some()).then_some(Area { lower, upper });
    Claims { area, ..Claims::default() }
}
