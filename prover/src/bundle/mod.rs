//! Writing bundles, opening stored ones, and asking the checker.

mod checked;
mod copy;
pub mod decimal;
mod draft;
pub mod encode;
mod inputs;
mod made_by;
mod output;
pub mod png;
mod referee;
mod resuming;
mod stored;

pub use self::{
    checked::Checked,
    copy::copy,
    draft::{Draft, admit, blank, describe},
    inputs::Inputs,
    made_by::{MADE_BY, MadeBy, Words},
    output::{
        Output, Replace,
        names::{AUDITED_PICTURE, AUDITED_TABLE, is_reserved, part_name},
        workshop::{PLAN, SPARE_PLAN, UNFINISHED, holds_plan, holds_work, name_of_copy},
    },
    referee::{Referee, component_area, critical_escapes, one_component, sample_escapes},
    stored::{
        classified, each_component, each_covered, each_leaf, is_about_all_of_m, open_unchecked,
        read_part, refusal, table_of,
    },
};
