//! Writing bundles, opening stored ones, and asking the checker.

mod checked;
pub mod decimal;
mod directory;
mod draft;
mod durable;
pub mod encode;
mod made_by;
pub mod png;
mod referee;
mod stored;

pub use crate::names::shell_word;

pub use self::{
    checked::Checked,
    directory::{JOURNAL, Output, PLAN, SPARE_PLAN, UNFINISHED, holds_plan},
    draft::{Draft, admit, describe, part_name},
    durable::{create_folder, remove, sync, sync_contents, write_atomically, write_unsynced},
    made_by::{MADE_BY, MadeBy, Words},
    referee::{Referee, component_area, critical_escapes, sample_escapes},
    stored::{
        each_component, each_covered, each_leaf, has_dropped_parts, open_unchecked, read_part,
        refusal,
    },
};
