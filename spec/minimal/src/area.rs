//! A bundle about the area of M: which files give which bound.

use anyhow::Result;

use crate::{
    bundle::Bundle,
    claims::Facts,
    component, exterior, hit,
    manifest::Role::{Answers, Components, Cover, Exterior, Hits, Net, Tiles},
    sample, tiles,
};

pub fn facts(bundle: &Bundle) -> Result<Facts> {
    bundle.has_only(&[Components, Tiles, Exterior, Cover, Net, Answers, Hits])?;
    let has = |roles| !bundle.files(roles).is_empty();
    let mut facts = Facts::default();
    let size = bundle.manifest.hitting.as_ref().map(|hitting| &hitting.size.0);
    let [listed, large] = component::lower_bound(bundle, bundle.files(&[Components]), size)?;
    if has(&[Components]) {
        facts.lower = Some(listed);
    }
    if has(&[Hits]) {
        facts.sampled_lower = Some(large + hit::small_area(bundle, bundle.files(&[Hits]))?);
    }
    if has(&[Tiles]) {
        // Tiles may lie in the components, so the two bounds are never added. `None` is least.
        facts.lower = facts.lower.max(Some(tiles::lower_bound(bundle)?));
    }
    if has(&[Exterior, Cover]) {
        facts.upper = Some(exterior::upper_bound(bundle, bundle.files(&[Exterior, Cover]))?);
    }
    if has(&[Net, Answers]) {
        facts.sampled_upper = Some(sample::upper_bound(bundle, None)?);
    }
    Ok(facts)
}
