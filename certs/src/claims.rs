//! What a manifest claims.

use rug::Rational;
use serde::{Deserialize, Serialize};

use crate::number::{Rect, decimal};

/// The chance that a false sampled bound passes is below 2 to the minus this, for each try.
pub const ERROR_BITS: u32 = 128;

#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Claims {
    #[serde(skip_serializing_if = "Option::is_none")]
    pub area: Option<Area>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub sampled_area: Option<SampledArea>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub membership: Option<Membership>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub escape_step: Option<u64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub period: Option<u32>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub connected: Option<bool>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub sinks: Option<u64>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub cycles: Option<Vec<Cycle>>,
    /// The label of the cycle that attracts every point of the region. Labels count from 1.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub basin: Option<u8>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub images: Vec<Image>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub escape_times: Option<EscapeTimes>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub audit: Option<Audit>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub points: Option<Points>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub distance: Option<Bounds>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub component: Option<Component>,
}

/// Bounds as decimal strings of at least ten places.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Area {
    #[serde(skip_serializing_if = "Option::is_none")]
    pub lower: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub upper: Option<String>,
}

/// Bounds on the area of M that are no theorems: each holds but for a chance of 2^-`error_bits`.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct SampledArea {
    #[serde(skip_serializing_if = "Option::is_none")]
    pub lower: Option<String>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub upper: Option<String>,
    pub error_bits: u32,
}

impl Claims {
    pub fn sampled_lower(&self) -> Option<Rational> {
        decimal(self.sampled_area.as_ref()?.lower.as_ref()?)
    }

    pub fn sampled_upper(&self) -> Option<Rational> {
        decimal(self.sampled_area.as_ref()?.upper.as_ref()?)
    }

    /// The values of the lower and the upper bound on the area.
    pub fn bounds(&self) -> [Option<Rational>; 2] {
        let Area { lower, upper } = self.area.clone().unwrap_or_default();
        [lower, upper].map(|text| decimal(&text?))
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Membership {
    Inside,
    Outside,
    /// The region holds a point of the boundary.
    Boundary,
}

/// A certified picture, with its pixels counted.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Image {
    pub file: String,
    pub inside: u64,
    pub outside: u64,
    /// Those of the inside pixels that are in each cycle's basin, where the bundle lists cycles.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub basins: Option<Vec<u64>>,
    /// Counted only where the bundle has a part with the role `boundary`.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub boundary: Option<u64>,
    pub unknown: u64,
}

/// The pixels of an escape-time bundle, counted by what is proved about their samples.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct EscapeTimes {
    pub escaped: u64,
    pub survived: u64,
    pub unknown: u64,
}

/// Another program's picture or table, with its pixels counted against what is proved.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Audit {
    pub file: String,
    pub confirmed: u64,
    pub wrong: u64,
    /// Those of the wrong pixels that are steady. Counted only where the manifest has a tolerance.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub glitch: Option<u64>,
    /// Pixels that meet the boundary, where either answer is right. Counted as for an image.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub boundary: Option<u64>,
    pub undecided: u64,
}

/// The points of a list, counted by what is proved of them.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Points {
    pub inside: u64,
    pub outside: u64,
    pub unknown: u64,
}

/// On the distance from a point to M, or on the area of a basin.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Bounds {
    pub lower: String,
    pub upper: String,
}

/// One hyperbolic component. Its area leaves out that of its mirror image.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Component {
    pub period: u32,
    pub centre: Decimals,
    pub area: Lower,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Lower {
    pub lower: String,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Upper {
    pub upper: String,
}

/// A cycle that attracts an open set, which is its basin.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Cycle {
    pub kind: CycleKind,
    pub period: u32,
    pub point: Location,
    /// A bound on its modulus.
    pub multiplier: Upper,
    /// That of the basin within the view.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub area: Option<Bounds>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum CycleKind {
    Attracting,
    Parabolic,
}

/// Where one point of a cycle lies.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(rename_all = "lowercase")]
pub enum Location {
    Infinity,
    #[serde(untagged)]
    Within(Decimals),
}

/// A rectangle whose ends are decimals, which may have a minus sign.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Decimals {
    pub re: [String; 2],
    pub im: [String; 2],
}

impl Decimals {
    pub fn value(&self) -> Option<Rect> {
        let signed = |text: &String| match text.strip_prefix('-') {
            Some(digits) => decimal(digits).map(|value| -value),
            None => decimal(text),
        };
        let side = |[a, b]: &[String; 2]| Some([signed(a)?, signed(b)?]).filter(|x| x.is_sorted());
        Some(Rect { re: side(&self.re)?, im: side(&self.im)? })
    }
}
