//! The roles that a manifest gives to its files, and the one table of what each is.

use serde::{Deserialize, Serialize};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Role {
    Components,
    Exterior,
    Cells,
    Tiles,
    Image,
    Audited,
    Net,
    Answers,
    Times,
    Table,
    Critical,
    Boundary,
    Cover,
    Steady,
    Jitter,
    Mask,
    Points,
    Distance,
    Centre,
    Hits,
    Cycles,
    Square,
    Connected,
}

pub struct Traits {
    /// The first version of the format that has the role.
    pub since: u64,
    pub form: Form,
    pub usage: Usage,
}

/// How the bytes unpack, which bounds the memory that reading them takes.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Form {
    Plain,
    Tree,
    /// A few bits for each pixel, or a few bytes for each point.
    Entries,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Usage {
    /// A part that is checked alone, and whose area is added to that of others.
    Summed(Summand),
    /// Any other part.
    Joined,
    /// It holds no witness, and is compared with what the parts prove.
    Compared,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Summand {
    Components,
    Exterior,
    Cover,
    Net,
    Answers,
    Hits,
}

impl Role {
    pub fn traits(self) -> Traits {
        let (since, form, usage) = match self {
            Role::Components => (1, Form::Plain, Usage::Summed(Summand::Components)),
            Role::Exterior => (1, Form::Tree, Usage::Summed(Summand::Exterior)),
            Role::Cover => (2, Form::Tree, Usage::Summed(Summand::Cover)),
            Role::Net => (2, Form::Tree, Usage::Summed(Summand::Net)),
            Role::Answers => (2, Form::Plain, Usage::Summed(Summand::Answers)),
            Role::Hits => (3, Form::Plain, Usage::Summed(Summand::Hits)),
            Role::Cells | Role::Tiles => (1, Form::Tree, Usage::Joined),
            Role::Square | Role::Connected => (3, Form::Tree, Usage::Joined),
            Role::Critical | Role::Boundary => (2, Form::Plain, Usage::Joined),
            Role::Times => (2, Form::Entries, Usage::Joined),
            Role::Steady | Role::Points | Role::Cycles => (3, Form::Entries, Usage::Joined),
            Role::Jitter | Role::Distance | Role::Centre => (3, Form::Plain, Usage::Joined),
            Role::Image | Role::Audited => (1, Form::Plain, Usage::Compared),
            Role::Table => (2, Form::Entries, Usage::Compared),
            Role::Mask => (3, Form::Entries, Usage::Compared),
        };
        Traits { since, form, usage }
    }

    /// Whether a file of this role holds witnesses.
    pub fn is_part(self) -> bool {
        self.traits().usage != Usage::Compared
    }

    pub fn summand(self) -> Option<Summand> {
        match self.traits().usage {
            Usage::Summed(summand) => Some(summand),
            Usage::Joined | Usage::Compared => None,
        }
    }
}
