//! The default method: closed forms, and the Koebe discs that a guess says will fit.

use mandelcert_certs::{Rect, Tile, Witness, witness::Shape};
use mandelcert_check::internal::{Pixels, Place, Status};
use num_complex::Complex64;

use super::fate::{Cycle, Fate};
use crate::{
    bundle::Referee,
    error::Result,
    mandelbrot::closed_forms::near_closed_form,
    numeric::{
        FixedPoint, Float, FloatExp, Perturbed, Reference, WORD_PRECISION, corner_bits, middle,
        rounded_inward, two_to,
    },
    pixels::descent::{Proposal, Proposer},
};

/// Doubles, and one exact machine word, serve for tiles down to a radius of 2 to minus this.
const SHALLOW: u32 = 41;
/// The bits that the widest words have beyond one word.
const THREE_WORDS: u32 = 3 * 64;
/// The boundary is within 4 Koebe radii, and the guessed radius is up to a tenth short of one.
const KOEBE: f64 = 4.5;
/// After so many undecided ancestors in a row, tiles of a few pixels are not iterated again.
const PATIENCE: u8 = 3;
/// The bits of a short corner.
const SHORT: u32 = 128;

pub struct Discs<'a> {
    pixels: &'a Pixels,
    /// For a view too deep for doubles.
    reference: Option<Reference>,
    iterations: u64,
    centre: FloatExp,
    /// The width and the height of the tree's root.
    extent: [FloatExp; 2],
    finest: FloatExp,
}

/// What a tile passes on to its children.
#[derive(Clone, Copy, Default)]
pub struct Lineage {
    cycle: Option<Cycle>,
    undecided: u8,
}

impl<'a> Discs<'a> {
    pub fn new(view: &Rect, pixels: &'a Pixels, splits: u32, iterations: u64) -> Discs<'a> {
        let centre = FloatExp::complex(middle(view).each_ref().map(FloatExp::of));
        let extent = pixels.rect(Tile::ROOT).extent().each_ref().map(FloatExp::of);
        let finest = radius(extent, pixels.level + splits);
        let reference = (finest.depth() > SHALLOW)
            .then(|| Reference::of(&FixedPoint::centre_of(view, finest.depth() + 64), iterations));
        Discs { pixels, reference, iterations, centre, extent, finest }
    }

    /// From the view's centre to the tile's.
    fn offset(&self, tile: Tile) -> FloatExp {
        let along = |axis: usize, k: u64| {
            let middle = f64::from(self.pixels.size[axis]) * two_to(-i64::from(self.pixels.level));
            let share = (k as f64 + 0.5) * two_to(-i64::from(tile.level)) - middle / 2.0;
            self.extent[axis] * share.into()
        };
        FloatExp::complex([along(0, tile.x), along(1, tile.y)])
    }

    fn fate(&self, offset: FloatExp, nearby: Option<Cycle>) -> Fate {
        let Discs { finest, iterations, .. } = *self;
        match &self.reference {
            Some(reference) if reference.had_room().is_err() => Fate::Undecided,
            Some(reference) => {
                Fate::of(&Perturbed { reference, offset }, nearby, finest, iterations)
            }
            None => {
                let c = Complex64::from(self.centre) + Complex64::from(offset);
                Fate::of(&c, nearby, finest, iterations)
            }
        }
    }

    /// A length, in shorter sides of a pixel.
    fn in_pixels(&self, length: FloatExp) -> Complex64 {
        let [width, height] = self.extent;
        let side = if width.below(height) { width } else { height };
        Complex64::from(length / side) * two_to(self.pixels.level.into())
    }

    /// Doubles rule out most tiles, and say nothing of those near the boundary.
    fn has_closed_form(&self, tile: Tile, c: Complex64) -> bool {
        let accepts =
            |rect| Referee::MANDELBROT.accepts(&Witness::ClosedForm, Place::Rect(&rect), u64::MAX);
        let holds = |rect: Rect| {
            // What fails for a smaller tile fails for this one, and short corners are far quicker.
            let smaller = (corner_bits(&rect) > 4 * SHORT).then(|| rounded_inward(&rect, SHORT));
            smaller.flatten().is_none_or(accepts) && accepts(rect)
        };
        (near_closed_form(c, 1e-9) || c.im == 0.0) && holds(self.pixels.rect(tile))
    }
}

impl Proposer for Discs<'_> {
    type Hint = Lineage;

    fn had_room(&self) -> Result<()> {
        self.reference.as_ref().map_or(Ok(()), Reference::had_room)
    }

    fn propose(&self, tile: Tile, parent: Lineage) -> Proposal<Lineage> {
        let (offset, rho) = (self.offset(tile), radius(self.extent, tile.level));
        let c = self.centre + offset;
        if !c.below(2.5.into()) {
            let escape = Witness::Escape { precision: 32, shape: Shape::Box };
            return Proposal::of(vec![escape]);
        }
        if self.has_closed_form(tile, c.into()) {
            return Proposal { side: Status::Inside(0), ..Proposal::of(vec![Witness::ClosedForm]) };
        }
        let fate = match parent.undecided >= PATIENCE && tile.level + 3 > self.pixels.level {
            true => Fate::Undecided,
            false => self.fate(offset, parent.cycle),
        };
        let (mut hint, mut toward) = (Lineage::default(), None);
        let (side, proved, witnesses) = match fate {
            Fate::Escapes { radius, step } => {
                toward = Some(self.in_pixels(step));
                (Status::Outside, radius, exterior_discs(rho))
            }
            Fate::Attracted(cycle) => {
                hint.cycle = Some(cycle);
                let precisions = [cycle.precision, cycle.precision + 32];
                (Status::Inside(0), cycle.radius, precisions.map(|p| cycle.witness(p)))
            }
            Fate::Boundary => return Proposal { clearance: 0.0, ..Proposal::of(Vec::new()) },
            Fate::Undecided => {
                hint.undecided = parent.undecided.saturating_add(1);
                return Proposal {
                    clearance: 0.0,
                    ran_out: true,
                    hint,
                    ..Proposal::of(Vec::new())
                };
            }
        };
        // The trap's width takes a little more from an interior disc than rounding takes.
        let margin = if side == Status::Outside { 1.004 } else { 1.03 };
        let fits = (rho * margin.into()).below(proved);
        let witnesses = if fits { witnesses.to_vec() } else { Vec::new() };
        let clearance = KOEBE * self.in_pixels(proved).re;
        Proposal {
            witnesses,
            side,
            clearance,
            toward,
            ran_out: false,
            sure: None,
            zoom: None,
            hint,
        }
    }
}

/// The radius of the checker's ball around a tile, which bounds the diagonal without a root.
fn radius([width, height]: [FloatExp; 2], level: u32) -> FloatExp {
    let (short, long) = if width.below(height) { (width, height) } else { (height, width) };
    (long + short * (425.0 / 1024.0).into()) * two_to(-1 - i64::from(level)).into()
}

/// The cheapest precision that is likely to do, and a higher one.
fn exterior_discs(rho: FloatExp) -> [Witness; 2] {
    let ample = (rho.depth() + 32).next_multiple_of(16);
    // Fewer spare bits are worth a try where they keep to one word, or to four in place of GMP.
    let first = match rho.depth() {
        ..=SHALLOW => WORD_PRECISION,
        depth if depth <= SHALLOW + THREE_WORDS => ample.min(WORD_PRECISION + THREE_WORDS),
        _ => ample,
    };
    [first, ample + 64].map(|precision| Witness::ExteriorDisc { precision })
}
