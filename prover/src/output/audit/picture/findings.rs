//! The confirmed, the wrong and the undecided pixels of a picture.

use std::fmt::Write;

use mandelcert_certs::Rect;
use mandelcert_check::internal::{Colour, PixelStatus, Samples, Status};

use super::claimed::Claimed;
use crate::{
    bundle::Checked,
    error::{Error, Result},
    output::{
        audit::{
            map::AuditMap,
            place::{Places, WrongPixel},
        },
        destination::WRONGLY_DRAWN,
    },
};

/// The list of wrong pixels ends past this length.
const MAX_LIST_BYTES: usize = 1 << 28;

/// The kinds of pixel. Each indexes its entry in `LEGEND`.
#[derive(Clone, Copy, PartialEq)]
pub enum Kind {
    ConfirmedInside,
    ConfirmedOutside,
    WronglyInside,
    WronglyOutside,
    ConfirmedBasin,
    WrongBasin,
    Undecided,
    Boundary,
}

const LEGEND: [(Colour, &str); 8] = [
    ([0, 0, 0], "confirmed inside"),
    ([255, 255, 255], "confirmed outside"),
    ([230, 25, 25], "wrong: drawn inside, proved outside"),
    ([0, 130, 255], "wrong: drawn outside, proved inside"),
    ([255, 255, 255], "confirmed in its basin"),
    ([230, 25, 25], "wrong: proved in another basin"),
    ([128, 128, 128], "undecided"),
    ([235, 205, 130], "on the boundary: either answer is right"),
];

pub struct Findings<'a> {
    pub claimed: &'a Claimed,
    pub(super) view: &'a Rect,
    /// For each pixel, row by row from the top.
    pub proved: Vec<Status>,
    kinds: Vec<Kind>,
    counts_boundary: bool,
    pub wrong: Vec<[u32; 2]>,
}

impl<'a> Findings<'a> {
    pub fn of(claimed: &'a Claimed, checked: &'a Checked) -> Result<Findings<'a>> {
        let grid = checked.derived.tiles.as_ref().and_then(|t| Some((t, t.pixels.as_ref()?)));
        let grid = grid.zip(checked.bundle.manifest.region.as_ref());
        let ((tiles, pixels), region) =
            grid.ok_or(Error::System("the audit has no pixels".into()))?;
        let proved: Vec<Status> =
            claimed.pixels().map(|[column, row]| tiles.status(pixels.pixel(column, row))).collect();
        let meets = |[column, row]: [u32; 2]| {
            tiles.pixel_status(pixels, column, row) == PixelStatus::Boundary
        };
        let kind = |(pixel, proved): ([u32; 2], &Status)| match (claimed.status(pixel), proved) {
            (_, Status::Unknown) if meets(pixel) => Kind::Boundary,
            (Status::Inside(drawn @ 1..), Status::Inside(label)) if drawn == *label => {
                Kind::ConfirmedBasin
            }
            (Status::Inside(1..), Status::Inside(_)) => Kind::WrongBasin,
            (Status::Inside(_), Status::Inside(_)) => Kind::ConfirmedInside,
            (Status::Outside, Status::Outside) => Kind::ConfirmedOutside,
            (Status::Inside(_), Status::Outside) => Kind::WronglyInside,
            (Status::Outside, Status::Inside(_)) => Kind::WronglyOutside,
            _ => Kind::Undecided,
        };
        let kinds: Vec<Kind> = claimed.pixels().zip(&proved).map(kind).collect();
        let wrong = claimed.pixels().zip(&kinds).filter_map(|(pixel, kind)| {
            matches!(kind, Kind::WronglyInside | Kind::WronglyOutside | Kind::WrongBasin)
                .then_some(pixel)
        });
        let (view, counts_boundary) = (&region.view, tiles.witnessed.is_some());
        Ok(Findings { claimed, view, wrong: wrong.collect(), proved, kinds, counts_boundary })
    }

    pub fn count(&self, kind: Kind) -> usize {
        self.kinds.iter().filter(|found| **found == kind).count()
    }

    /// Each kind of pixel, with its count.
    pub fn legend(&self) -> Vec<(Colour, String)> {
        let mut counts = [0u64; LEGEND.len()];
        self.kinds.iter().for_each(|kind| counts[*kind as usize] += 1);
        let entry = |((colour, name), count)| (colour, format!("{name}: {count}"));
        let basins = Kind::ConfirmedBasin as usize..Kind::Undecided as usize;
        let own = if self.claimed.conventions.palette.is_some() {
            basins.clone()
        } else {
            0..basins.start
        };
        let kinds =
            own.chain(basins.end..Kind::Boundary as usize + usize::from(self.counts_boundary));
        kinds.map(|kind| entry((LEGEND[kind], counts[kind]))).collect()
    }

    /// The kind of each pixel, row by row from the top.
    pub fn words(&self) -> impl Iterator<Item = &'static str> {
        self.kinds.iter().map(|kind| LEGEND[*kind as usize].1)
    }

    pub fn map(&self) -> AuditMap {
        self.bare_map().ringed(&self.wrong)
    }

    pub fn bare_map(&self) -> AuditMap {
        let colours = self.kinds.iter().map(|kind| LEGEND[*kind as usize].0).collect();
        AuditMap { size: self.claimed.size, colours, legend: self.legend() }
    }

    /// By the file's own columns and rows.
    pub fn wrong_pixels(&self) -> impl Iterator<Item = WrongPixel> {
        let places = Places::of(&Samples::of(self.view, self.claimed.size, None));
        self.wrong.iter().map(move |&pixel| {
            let [re, im] = places.at(pixel, [0; 2]);
            let proved =
                self.proved[pixel[1] as usize * self.claimed.size[0] as usize + pixel[0] as usize];
            let [claimed, proved] = match (self.claimed.status(pixel), proved) {
                (Status::Inside(a), Status::Inside(b)) => {
                    [a, b].map(|label| format!("basin {label}"))
                }
                (Status::Outside, _) => ["outside", "inside"].map(String::from),
                _ => ["inside", "outside"].map(String::from),
            };
            let [column, row] = self.claimed.spot(pixel);
            WrongPixel { column, row, re, im, claimed, proved }
        })
    }

    /// The wrong pixels as CSV, and how many of them it holds.
    pub fn list(&self) -> (String, usize) {
        let (mut text, mut count) = (format!("{WRONGLY_DRAWN}\n"), 0);
        for WrongPixel { column, row, re, im, claimed, proved } in self.wrong_pixels() {
            if text.len() > MAX_LIST_BYTES {
                break;
            }
            writeln!(text, "{column},{row},{re},{im},{claimed},{proved}").ok();
            count += 1;
        }
        (text, count)
    }
}
