//! Another program's picture, as what it claims of each pixel.

use std::{
    cmp::Reverse,
    collections::{HashMap, HashSet},
};

use mandelcert_certs::{Role, Subject};
use mandelcert_check::internal::{Bundle, Status, colour};

use super::{
    conventions::{Conventions, Stated},
    palette::Palette,
};
use crate::{
    bundle::{AUDITED_PICTURE, Checked, Draft, refusal},
    error::{Error, Result},
    memory,
    notation::{PictureFile, colour::Paint, counts::MISSING},
    output::audit::layout::Layout,
    setting::{INSIDE, OUTSIDE, SHADED},
};

/// How many colours a message lists. A picture with more is taken to be shaded.
const LISTED: usize = 6;

pub struct Claimed {
    pub file: PictureFile,
    pub conventions: Conventions,
    /// The columns and rows once the real axis runs along the rows.
    pub size: [u32; 2],
    /// Each colour with its number of pixels, the commonest first.
    pub census: Vec<(Paint, u64)>,
    /// The pixels that claim nothing after all, since their samples may lie in others.
    excused: HashSet<[u32; 2]>,
}

impl Claimed {
    pub fn of(file: PictureFile, conventions: Conventions) -> Result<Claimed> {
        let mut counts: HashMap<Paint, u64> = HashMap::new();
        for run in file.pixels.chunk_by(Paint::eq) {
            if counts.len() == counts.capacity() {
                // The table doubles, and is then listed.
                memory::admit("counting its colours", 72 * counts.len() as u64)?;
            }
            *counts.entry(run[0]).or_default() += run.len() as u64;
        }
        let mut census = Vec::from_iter(counts);
        census.sort_unstable_by_key(|(paint, count)| (Reverse(*count), *paint));
        let size = conventions.layout.turn(file.size);
        let claimed = Claimed { file, conventions, size, census, excused: HashSet::new() };
        claimed.refuse_a_meaningless_colour().map(|()| claimed)
    }

    /// The picture that an audit's bundle holds, if it holds one.
    pub fn stored(bundle: &Bundle) -> Result<Option<Claimed>> {
        let Some(file) = bundle.manifest.with_role(Role::Audited).pop() else { return Ok(None) };
        let bytes = bundle.files().read(file).map_err(|why| refusal(&bundle.directory, why))?;
        let file = PictureFile::decode(&bytes, None).map_err(Error::Input)?;
        let mut conventions = Conventions::of(&file, Stated::default(), false)?;
        if let Subject::Rational(_) = bundle.manifest.subject {
            conventions.palette =
                Some(Palette::ours(bundle.manifest.claims.cycles.iter().flatten().count()));
        }
        Claimed::of(file, conventions).map(Some)
    }

    fn refuse_a_meaningless_colour(&self) -> Result<()> {
        let is_meaningless = |paint: &Paint| self.conventions.claim(*paint).is_none();
        let Some(index) = self.file.pixels.iter().position(is_meaningless) else { return Ok(()) };
        let (paint, width) = (self.file.pixels[index], self.file.size[0] as usize);
        let shaded = match self.census.len() > LISTED {
            true => &format!(". If only black is inside, {SHADED} says the same"),
            false => "",
        };
        Err(Error::Input(format!(
            "pixel ({}, {}) is {paint}, which is not black, white or gray. The picture has {}. Name \
             its colours with {INSIDE} COLOUR and {OUTSIDE} COLOUR, and the others claim nothing. \
             With {INSIDE} alone, the others claim outside{shaded}",
            index % width,
            index / width,
            self.colours()
        )))
    }

    /// The commonest colours, for a message.
    pub fn colours(&self) -> String {
        let entry = |(paint, count): &(Paint, u64)| format!("{paint} ({count})");
        let listed: Vec<String> = self.census.iter().take(LISTED).map(entry).collect();
        let more = match self.census.len() - listed.len() {
            0 => String::new(),
            count => format!(" and {count} more"),
        };
        format!("these colours, each with its number of pixels: {}{more}", listed.join(", "))
    }

    /// Stores the picture in a draft of the same region, and has the checker count its pixels. A pixel's
    /// sample may lie so many pixels outside it.
    pub fn audit(&mut self, mut draft: Draft, reach: u32) -> Result<Checked> {
        draft.expect_an_audit();
        let derived = draft.derive()?;
        let grid = derived.tiles.as_ref().and_then(|x| Some((x, x.pixels.as_ref()?)));
        if let Some((tiles, pixels)) = grid.filter(|_| self.conventions.palette.is_some()) {
            let proved = self.pixels().map(|[x, y]| tiles.status(pixels.pixel(x, y)));
            let palette =
                Palette::of(self.in_basins(proved, self.conventions.layout), self.file.is_lossy);
            self.conventions.palette = Some(palette);
        }
        if let Some((tiles, pixels)) = grid.filter(|_| reach > 0) {
            let is_against = |claim: Status, x: u32, y: u32| {
                let proved = (x < self.size[0] && y < self.size[1])
                    .then(|| tiles.status(pixels.pixel(x, y)));
                matches!(
                    (claim, proved),
                    (Status::Inside(_), Some(Status::Outside))
                        | (Status::Outside, Some(Status::Inside(_)))
                )
            };
            let near = |k: u32| (0..=2 * reach).map(move |step| (k + step).wrapping_sub(reach));
            let is_excused = |pixel @ [x, y]: [u32; 2]| {
                let claim = self.status(pixel);
                is_against(claim, x, y)
                    && !near(x).all(|x| near(y).all(|y| is_against(claim, x, y)))
            };
            self.excused = self.pixels().filter(|pixel| is_excused(*pixel)).collect();
        }
        draft.add_picture(Role::Audited, AUDITED_PICTURE, |x, y| colour(self.status([x, y])))?;
        draft.finish_with(derived)
    }

    /// The label and the colour of each pixel that is proved to lie in a basin, if the file is laid so.
    pub fn in_basins(
        &self,
        proved: impl Iterator<Item = Status>,
        layout: Layout,
    ) -> impl Iterator<Item = (u8, Paint)> {
        self.pixels().zip(proved).filter_map(move |(pixel, status)| match status {
            Status::Inside(label) => Some((label, self.file.at(layout.spot(pixel, self.size)))),
            Status::Outside | Status::Unknown => None,
        })
    }

    pub fn excused(&self) -> usize {
        self.excused.len()
    }

    /// Whether every pixel has one colour, which claims the outside.
    pub fn is_blank(&self) -> bool {
        matches!(self.census[..], [(paint, 2..)] if self.conventions.claim(paint) == Some(Status::Outside))
    }

    /// The values of a mask, in the order of the file.
    pub fn mask(&self) -> Result<Vec<f64>> {
        memory::admit_pixels("an audit", self.size, 32)?;
        let value = |paint: &Paint| match self.conventions.claim(*paint) {
            Some(Status::Inside(_)) => 1.0,
            Some(Status::Outside) => 0.0,
            Some(Status::Unknown) | None => MISSING,
        };
        Ok(self.file.pixels.iter().map(value).collect())
    }

    /// The column and row that a pixel has in the file.
    pub fn spot(&self, pixel: [u32; 2]) -> [u32; 2] {
        self.conventions.layout.spot(pixel, self.size)
    }

    pub fn status(&self, pixel: [u32; 2]) -> Status {
        let claim = self.conventions.claim(self.file.at(self.spot(pixel)));
        claim
            .filter(|_| self.excused.is_empty() || !self.excused.contains(&pixel))
            .unwrap_or(Status::Unknown)
    }

    /// Row by row from the top, with the imaginary axis upward.
    pub fn pixels(&self) -> impl Iterator<Item = [u32; 2]> + use<> {
        let [width, height] = self.size;
        (0..height).flat_map(move |row| (0..width).map(move |column| [column, row]))
    }

    /// With `may_be_excused`, a pixel of this picture that claims nothing is like any of the other.
    pub fn claims_the_same_as(&self, other: &Claimed, may_be_excused: bool) -> bool {
        // Until it is proved, no colour of a picture of basins has a meaning. Each must have only one here.
        let mut meanings = HashMap::new();
        let is_alike = |at| {
            if other.conventions.palette.is_some() {
                return *meanings.entry(other.file.at(other.spot(at))).or_insert(self.status(at))
                    == self.status(at);
            }
            self.status(at) == other.status(at)
                || may_be_excused && self.status(at) == Status::Unknown
        };
        self.size == other.size && self.pixels().all(is_alike)
    }
}
