//! `manifest.json`: the subject, the claims, and the files that back them.

use serde::{Deserialize, Serialize, de::DeserializeOwned};
use serde_json::Value;

use crate::{
    claims::{Claims, Membership},
    number::{Fraction, Rect, decimal},
    role::Role,
    subject::Subject,
};

pub const MANIFEST: &str = "manifest.json";
/// A file beside the manifest of a bundle whose parts were dropped. Only the prover reads it.
pub const RECIPE: &str = "recipe.json";
/// The newest version of the format.
pub const FORMAT_VERSION: u64 = 3;

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Manifest {
    pub format: u64,
    pub subject: Subject,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub region: Option<Region>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub sampling: Option<Sampling>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub hitting: Option<Hitting>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub bailout: Option<Bailout>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub lattice: Option<Lattice>,
    /// How many pixels from its sample a steady pixel keeps its escape time.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub tolerance: Option<Fraction>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub list: Option<List>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub centre: Option<Centre>,
    pub claims: Claims,
    pub files: Vec<File>,
}

/// The rectangle that a picture shows or, with no size, the point or box that is classified.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Region {
    pub view: Rect,
    /// Columns and rows of pixels.
    #[serde(skip_serializing_if = "Option::is_none")]
    pub size: Option<[u32; 2]>,
}

/// How the points of a sampled bound are drawn: one from each of some tiles of this level.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Sampling {
    pub level: u32,
}

/// How hits are drawn: one point from each tile of this level, for the components below this size.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Hitting {
    pub level: u32,
    pub size: Fraction,
}

/// When the orbits of an escape-time bundle stop: at the last iteration N, or past the radius R.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Bailout {
    pub iterations: u32,
    pub escape_radius: Fraction,
}

/// The ways from a pixel's sample to that of the next column and of the next row, as complex numbers.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Lattice {
    pub across: [Fraction; 2],
    pub down: [Fraction; 2],
}

/// How many points a list has.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct List {
    pub count: u64,
}

/// The period of the one component that a bundle is about.
#[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Centre {
    pub period: u32,
}

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct File {
    pub path: String,
    pub role: Role,
    pub size: u64,
    pub blake3: String,
    /// The steps that checking this file takes. The checker stops when they are spent.
    pub steps: u64,
}

impl Manifest {
    /// The oldest version of the format that has every key and role that this manifest uses.
    pub fn least_version(&self) -> u64 {
        let needs_2 = self.sampling.is_some()
            || self.claims.sampled_area.is_some()
            || self.bailout.is_some()
            || self.claims.escape_times.is_some()
            || self.claims.images.iter().any(|image| image.boundary.is_some())
            || self.claims.audit.iter().any(|audit| audit.boundary.is_some());
        let needs_3 = self.lattice.is_some()
            || self.tolerance.is_some()
            || self.hitting.is_some()
            || self.claims.sampled_area.iter().any(|x| x.lower.is_some())
            || self.list.is_some()
            || self.centre.is_some()
            || self.claims.membership == Some(Membership::Boundary)
            || self.claims.points.is_some()
            || self.claims.cycles.is_some()
            || self.claims.basin.is_some()
            || self.claims.distance.is_some()
            || self.claims.component.is_some()
            || self.region.iter().any(|region| region.size.is_none())
                && !self.with_role(Role::Boundary).is_empty()
            || self.claims.audit.iter().any(|audit| audit.glitch.is_some())
            || match &self.subject {
                Subject::Mandelbrot => false,
                Subject::Julia(julia) => self.bailout.is_some() && julia.parameter().is_none(),
                Subject::Family(_) | Subject::Rational(_) => true,
            };
        let of_keys = [(needs_2, 2), (needs_3, 3)].into_iter().filter(|x| x.0).map(|x| x.1);
        self.files.iter().map(|file| file.role.traits().since).chain(of_keys).fold(1, u64::max)
    }

    /// Columns times rows, or 0 where there is no picture.
    pub fn pixel_count(&self) -> u64 {
        let size = self.region.as_ref().and_then(|region| region.size);
        size.map_or(0, |[width, height]| u64::from(width).saturating_mul(height.into()))
    }

    pub fn with_role(&self, role: Role) -> Vec<&File> {
        self.files.iter().filter(|file| file.role == role).collect()
    }

    /// The format version, which is read first, since a newer manifest may have any other keys.
    pub fn version(bytes: &[u8]) -> Result<u64, String> {
        if matches!(bytes, [0xef, 0xbb, 0xbf, ..] | [0xff, 0xfe, ..] | [0xfe, 0xff, ..]) {
            return Err("it was saved again with a byte-order mark: use the original".into());
        }
        if bytes.contains(&b'\r') {
            return Err("it was saved again with CRLF line endings: use the original".into());
        }
        if !bytes.trim_ascii_start().starts_with(b"{") {
            return Err("it is not a JSON object".into());
        }
        json(bytes).map(|Version { format }| format)
    }

    pub fn parse(bytes: &[u8]) -> Result<Manifest, String> {
        let manifest: Manifest = json(bytes)?;
        let Claims { area, sampled_area, images, audit, distance, component, cycles, .. } =
            &manifest.claims;
        let proved = area.iter().flat_map(|x| x.lower.iter().chain(&x.upper));
        let basins = cycles.iter().flatten().filter_map(|x| x.area.as_ref());
        let bounds = proved
            .chain(sampled_area.iter().flat_map(|x| x.lower.iter().chain(&x.upper)))
            .chain(distance.iter().chain(basins).flat_map(|x| [&x.lower, &x.upper]))
            .chain(cycles.iter().flatten().map(|x| &x.multiplier.upper))
            .chain(component.iter().map(|x| &x.area.lower));
        let exact = |text: &String| {
            decimal(text).is_some() && text.split_once('.').is_some_and(|parts| parts.1.len() >= 10)
        };
        let are_exact = bounds.into_iter().all(exact);
        let mut pictures = images.iter().map(|x| &x.file).chain(audit.iter().map(|x| &x.file));
        if !(1..=FORMAT_VERSION).contains(&manifest.format) {
            Err(format!("there is no format version {}", manifest.format))
        } else if manifest.format < manifest.least_version() {
            Err(format!("it has a key or a role that format version {} lacks", manifest.format))
        } else if !are_exact {
            Err("a bound is not a decimal of at least ten places".into())
        } else if component.iter().any(|x| x.centre.value().is_none()) {
            Err("the centre is not a rectangle of decimals".into())
        } else if images.len() > 1 {
            Err("more than one image is claimed".into())
        } else if !pictures.all(|name| manifest.files.iter().any(|file| file.path == *name)) {
            Err("a claim does not follow, since it names no listed file".into())
        } else {
            manifest.check_paths().map(|()| manifest)
        }
    }

    /// Serde also takes null for an absent key, and an array for an object. The format does not.
    pub fn is_written_as(&self, bytes: &[u8]) -> bool {
        serde_json::to_value(self).is_ok_and(|value| json::<Value>(bytes) == Ok(value))
    }

    /// Lower case only, so that no file system takes two names for one file.
    fn check_paths(&self) -> Result<(), String> {
        let mut seen = std::collections::BTreeSet::from([MANIFEST]);
        for File { path, blake3, .. } in &self.files {
            let plain = path.bytes().all(|b| matches!(b, b'a'..=b'z' | b'0'..=b'9' | b'.' | b'-'));
            if !plain || !(1..=64).contains(&path.len()) || path.starts_with(['.', '-']) {
                return Err(format!("the path {path:?} is not a plain file name"));
            }
            if !seen.insert(path) {
                return Err(format!("the name {path} is repeated"));
            }
            let hex = blake3.bytes().all(|byte| matches!(byte, b'a'..=b'f' | b'0'..=b'9'));
            if !hex || blake3.len() != 64 {
                return Err(format!("the hash of {path} is not 64 hex digits"));
            }
        }
        Ok(())
    }
}

fn json<T: DeserializeOwned>(bytes: &[u8]) -> Result<T, String> {
    serde_json::from_slice(bytes).map_err(|error| error.to_string())
}

#[derive(Deserialize)]
struct Version {
    format: u64,
}
