//! What a rule found out about a tile, or about a cycle.

use mandelcert_certs::{Rect, claims::CycleKind};
use rug::Rational;
use serde::{Deserialize, Serialize};

use super::Rule;
use crate::plane::Status;

#[derive(Clone, Copy, Debug, Serialize, Deserialize)]
pub struct Finding {
    pub status: Status,
    pub rule: Rule,
    /// The iteration at which the orbit escapes or lands, or the period of its cycle. Otherwise 0.
    pub count: u64,
    /// Whether `count` is proved to be the first iteration past the escape radius, or the exact period.
    pub exact: bool,
}

#[derive(Clone, Debug)]
pub struct Cycle {
    pub kind: CycleKind,
    pub period: u32,
    /// It holds a point of the cycle. None is infinity.
    pub point: Option<Rect>,
    /// An upper bound on its modulus.
    pub multiplier: Rational,
    /// In a picture, the bounds on the area of its basin within the view.
    pub area: Option<[Rational; 2]>,
}
