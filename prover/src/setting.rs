//! The settings of a request, as messages name them.
//!
//! A caller of the library reads the name of a field or a method. The program has them spelt as its flags.

use std::{fmt, sync::OnceLock};

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Setting(&'static str);

static SPELLING: OnceLock<fn(Setting) -> String> = OnceLock::new();

/// The first spelling stays for the life of the process.
pub fn spell(spelling: fn(Setting) -> String) {
    SPELLING.get_or_init(|| spelling);
}

impl Setting {
    /// For a text that is a command line, whoever asks for it.
    pub fn as_flag(self) -> String {
        format!("--{}", self.0)
    }

    fn in_the_library(self) -> String {
        match self {
            C => "Set::quadratic",
            POLY => "Set::polynomial",
            MAP => "Set::rational",
            NEWTON => "Set::newton",
            LOWER => "at_least",
            UPPER => "at_most",
            SAMPLED_LOWER => "sampled_at_least",
            SAMPLED_UPPER => "sampled_at_most",
            UPWARD => "downward = Some(false)",
            Setting(name) => name,
        }
        .replace('-', "_")
    }
}

impl fmt::Display for Setting {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        match SPELLING.get() {
            Some(spelling) => out.write_str(&spelling(*self)),
            None => write!(out, "`{}`", self.in_the_library()),
        }
    }
}

pub const BOUNDARY: Setting = Setting("boundary");
pub const C: Setting = Setting("c");
pub const CENTERS: Setting = Setting("centers");
pub const COUNT: Setting = Setting("count");
pub const COUNTS: Setting = Setting("counts");
pub const DIGITS: Setting = Setting("digits");
pub const DISTANCE: Setting = Setting("distance");
pub const DOWNWARD: Setting = Setting("downward");
pub const DROP_PARTS: Setting = Setting("drop-parts");
pub const ESCAPE_RADIUS: Setting = Setting("escape-radius");
pub const EXTERIOR: Setting = Setting("exterior");
pub const FIRST: Setting = Setting("first");
pub const FORCE: Setting = Setting("force");
pub const FORMULA: Setting = Setting("formula");
pub const FROM: Setting = Setting("from");
pub const IN: Setting = Setting("in");
pub const INSIDE: Setting = Setting("inside");
pub const INTERIOR: Setting = Setting("interior");
pub const ITERATIONS: Setting = Setting("iterations");
pub const JULIA_LEVEL: Setting = Setting("julia-level");
pub const LAST: Setting = Setting("last");
pub const LEFTWARD: Setting = Setting("leftward");
pub const LEVEL: Setting = Setting("level");
pub const LIST: Setting = Setting("list");
pub const LOWER: Setting = Setting("lower");
pub const MAP: Setting = Setting("map");
pub const MASK: Setting = Setting("mask");
pub const MAX_PERIOD: Setting = Setting("max-period");
pub const MEMORY: Setting = Setting("memory");
pub const METHOD: Setting = Setting("method");
pub const NEWTON: Setting = Setting("newton");
pub const NO_FORMULAE: Setting = Setting("no-formulae");
pub const OFFSET: Setting = Setting("offset");
pub const OUTSIDE: Setting = Setting("outside");
pub const PERIOD: Setting = Setting("period");
pub const POLY: Setting = Setting("poly");
pub const REMAKE: Setting = Setting("remake");
pub const ROTATE: Setting = Setting("rotate");
pub const ROUND: Setting = Setting("round");
pub const RULES: Setting = Setting("rules");
pub const SAMPLE: Setting = Setting("sample");
pub const SAMPLED_LOWER: Setting = Setting("sampled-lower");
pub const SAMPLED_UPPER: Setting = Setting("sampled-upper");
pub const SHADED: Setting = Setting("shaded");
pub const SIZE: Setting = Setting("size");
pub const SPLITS: Setting = Setting("splits");
pub const TIME: Setting = Setting("time");
pub const TOLERANCE: Setting = Setting("tolerance");
pub const TRANSPOSED: Setting = Setting("transposed");
pub const UPPER: Setting = Setting("upper");
pub const UPWARD: Setting = Setting("upward");
pub const VIEW: Setting = Setting("view");
pub const WHITE_INSIDE: Setting = Setting("white-inside");
