//! Another program's picture or table, set against what is proved of the same pixels.

pub mod counts;
mod layout;
mod map;
pub mod picture;
mod place;

use mandelcert_check::internal::audited_table;

pub use self::{
    layout::reach,
    map::{AuditMap, Rings},
    place::{WRONG_LIST, WrongPixel},
};
use crate::{
    bundle::{Checked, refusal},
    error::Result,
};

/// The wrong pixels of a stored audit, by the columns and rows of its bundle, each with whether it is a glitch.
pub fn wrong_pixels(checked: &Checked) -> Result<Vec<([u32; 2], bool)>> {
    let bundle = &checked.bundle;
    if let Some((_, theirs)) =
        audited_table(bundle.files()).map_err(|why| refusal(&bundle.directory, why))?
    {
        let wrong = counts::Findings::of(checked, &theirs, None)?.wrong;
        return Ok(wrong.iter().map(|x| (x.pixel, x.cause == counts::Cause::Glitch)).collect());
    }
    let Some(claimed) = picture::Claimed::stored(bundle)? else { return Ok(Vec::new()) };
    Ok(picture::Findings::of(&claimed, checked)?
        .wrong
        .iter()
        .map(|pixel| (*pixel, false))
        .collect())
}
