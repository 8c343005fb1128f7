//! Witnesses for the pieces of a gray pixel. The orbit of a piece's centre, with its derivative, says
//! where the set lies and whether the ball about the piece will escape or land.

use mandelcert_certs::{Julia, MAX_LEVEL, Rect, Region, Tile, Witness, witness::Shape};
use mandelcert_check::internal::{Cells, Escaped, Meter, Pixels, Status, weight};
use num_complex::Complex64;
use rug::Integer;

use super::{
    catcher::Catcher,
    orbit::{Follower, Patience},
    rough::RoughMap,
    tile_catcher::TileCatcher,
};
use crate::{
    bundle::Referee,
    numeric::{
        FixedPoint, Float, FloatExp, RoughCap, green_step, middle, modulus, tile_at, two_to,
    },
    pixels::descent::{Proposal, Proposer},
};

/// The longest orbit of a centre, beyond the steps that its depth calls for.
const ITERATIONS: u64 = 1 << 12;
/// Steps between two looks at the cells.
const STRIDE: u64 = 4;
/// Doubles can follow a piece while its image is larger than this share of the escape radius.
const RESOLVED: f64 = 1e-14;

pub struct Pieces<'a> {
    pixels: &'a Pixels,
    referee: Referee<'a>,
    cells: &'a Cells,
    follower: Follower<'a>,
    catcher: Option<TileCatcher<'a>>,
    /// For the pieces of each level from that of the pixels.
    precisions: Vec<u32>,
    map: RoughMap,
    escape_radius: f64,
    /// Whether the polynomial is z^2 + c.
    is_quadratic: bool,
    /// The lower left corner of the view, and a pixel's width and height.
    corner: Complex64,
    pitch: [FloatExp; 2],
}

/// What becomes of the centre of a piece.
enum Course {
    /// With z and its derivative, and the step at which the ball about the piece escapes, if it does.
    Escapes(FloatExp, FloatExp, Option<u64>),
    /// After so many steps, and whether the ball is still small then.
    Lands(Status, u64, bool),
    /// In the trap of a cycle that has no cells, and whether the ball is still small then.
    Trapped(u8, bool),
    Lingers,
}

impl<'a> Pieces<'a> {
    pub fn new(
        julia: &Julia,
        cells: &'a Cells,
        referee: Referee<'a>,
        region: &Region,
        pixels: &'a Pixels,
    ) -> Self {
        let follower = Follower::new(julia, cells);
        let precision = |level| follower.precision(&pixels.rect(Tile { level, x: 0, y: 0 }));
        Pieces {
            precisions: (pixels.level..=MAX_LEVEL).map(precision).collect(),
            map: RoughMap::of(julia),
            is_quadratic: julia.parameter().is_some(),
            escape_radius: two_to(julia.radius_log2.into()),
            corner: Complex64::new(region.view.re[0].to_f64(), region.view.im[0].to_f64()),
            pitch: pixels.rect(pixels.pixel(0, 0)).extent().each_ref().map(FloatExp::of),
            catcher: Catcher::beside_cells(referee).map(|x| TileCatcher::new(x, pixels)),
            pixels,
            referee,
            cells,
            follower,
        }
    }

    /// The side of a piece, over that of a pixel.
    fn share(&self, tile: Tile) -> f64 {
        two_to(i64::from(self.pixels.level) - i64::from(tile.level))
    }

    /// None where doubles cannot tell the piece's points apart.
    fn in_doubles(&self, tile: Tile) -> Option<Course> {
        let share = self.share(tile);
        let [width, height] = self.pitch.map(|side| side.re() * share);
        let mut z = self.corner
            + Complex64::new((tile.x as f64 + 0.5) * width, (tile.y as f64 + 0.5) * height);
        let rho = (width.max(height) + 0.415 * width.min(height)) / 2.0;
        let (big_r, mut d, mut radius, mut escapes) =
            (self.escape_radius, Complex64::ONE, 1.001 * rho + self.blur(), None);
        let least = (RESOLVED * big_r / rho) * (RESOLVED * big_r / rho);
        for n in 0..ITERATIONS {
            let size = modulus(z);
            escapes = escapes.or((size - radius > 1.01 * big_r).then_some(n));
            if size > 8.0 * big_r {
                return Some(Course::Escapes(z.into(), d.into(), escapes));
            }
            if n % STRIDE == 0 && self.cells.sinks > 0 && size < big_r {
                let cell = self.cells.atlas.first(tile_at(z * (2.0 / big_r), 32)).1;
                if let side @ Status::Inside(_) = self.cells.fate(cell.as_ref()) {
                    return Some(Course::Lands(side, n, radius < big_r / 8.0));
                }
            }
            if let Some(label) =
                self.catcher.as_ref().and_then(|x| x.catcher.label(RoughCap::at(z)))
            {
                return Some(Course::Trapped(label, radius < big_r / 8.0));
            }
            if d.norm_sqr() < least {
                // A ball that has shrunk so far in a long orbit is in a basin that has no cells.
                return (n > 64).then_some(Course::Lingers);
            }
            // The checker gives up a ball that is this large.
            let (image, slope, wider) = self.step(z, size, radius.min(4.0 * big_r));
            (z, d, radius) =
                (image, slope * d, if radius < 4.0 * big_r { wider } else { f64::INFINITY });
        }
        Some(Course::Lingers)
    }

    /// More than all that a step loses to rounding, in doubles and in the checker.
    fn blur(&self) -> f64 {
        RESOLVED * self.escape_radius * if self.is_quadratic { self.escape_radius } else { 1.0 }
    }

    /// f(z), f'(z), and about the radius that the checker finds for the image of a ball. Under
    /// z^2 + c it has room to spare, so that this ball holds the checker's.
    #[inline]
    fn step(&self, z: Complex64, size: f64, r: f64) -> (Complex64, Complex64, f64) {
        let (image, slope, wider) = self.map.ball(z, size, r);
        (image, slope, if self.is_quadratic { wider + self.blur() } else { wider })
    }

    /// By the checker's own orbits, at any depth.
    fn exactly(&self, rect: &Rect, share: f64, p: u32) -> Proposal<()> {
        let steps = ITERATIONS / 16 + 4 * u64::from(p);
        let [re, im] = middle(rect);
        let escape = |p: u32| {
            let meter = &mut Meter { left: 32 * steps * weight(p) * self.map.f.len() as u64 };
            let Escaped { z, d, .. } =
                self.referee.boundary()?.escape(&Rect::point(&re, &im), p, meter).ok()?;
            let [z, b] =
                [z, d.b].map(|x| FixedPoint { re: x.re, im: x.im, precision: p }.to_float());
            Some(self.toward(z, b * FloatExp::fixed(&(Integer::from(1) << d.s as u32), 0)))
        };
        let follow =
            |doublings| self.follower.follow(rect, p, Patience { steps, doublings, exact: false });
        // A piece that is inside lands soon, where its centre alone would be followed to the end.
        let mut proved = follow(0);
        let is_inside = matches!(proved, Some((_, Status::Inside(_))));
        let toward = (!is_inside).then(|| escape(p).or_else(|| escape(2 * p + 32))).flatten();
        // More bits help only a piece that is clear of the set.
        if proved.is_none() && toward.is_none_or(|toward| modulus(toward) > 4.0 * share) {
            proved = follow(2);
        }
        let ((witness, side), ran_out) =
            (proved.clone().unzip(), toward.is_none() && proved.is_none());
        let side = side.unwrap_or(Status::Unknown);
        Proposal { side, toward, ran_out, ..Proposal::of(witness.into_iter().collect()) }
    }

    fn toward(&self, z: FloatExp, d: FloatExp) -> Complex64 {
        let [width, height] = self.pitch;
        // The set fills a fair share of the disc of the escape radius, so that is the unit of z.
        let unit = FloatExp::from(self.escape_radius / 2.0);
        (green_step(z / unit, d / unit) / if width.below(height) { width } else { height }).into()
    }
}

impl Proposer for Pieces<'_> {
    type Hint = ();
    // A ball needs smaller pieces than a Koebe disc does, so the last few pixels would be dear.
    const ORBITS: i32 = 384;

    fn propose(&self, tile: Tile, (): ()) -> Proposal<()> {
        let precision = self.precisions[(tile.level - self.pixels.level) as usize];
        let caught =
            || Some(self.catcher.as_ref()?.propose(tile, ())).filter(|x| !x.witnesses.is_empty());
        match self.in_doubles(tile) {
            None => caught().unwrap_or_else(|| {
                self.exactly(&self.pixels.rect(tile), self.share(tile), precision)
            }),
            Some(Course::Trapped(label, is_small)) => {
                let side = Status::Inside(label);
                is_small
                    .then(caught)
                    .flatten()
                    .unwrap_or(Proposal { side, ..Proposal::of(Vec::new()) })
            }
            Some(Course::Escapes(z, d, whole)) => {
                let witness = whole.map(|_| Witness::Escape { precision, shape: Shape::Ball });
                // At a low precision the checker's moduli are too coarse to be foreseen.
                let sure = whole.filter(|_| precision >= 48 && self.is_quadratic).map(|n| 3 * n);
                let (side, toward) = (Status::Outside, Some(self.toward(z, d)));
                Proposal { side, toward, sure, ..Proposal::of(witness.into_iter().collect()) }
            }
            Some(Course::Lands(side, n, is_small)) => {
                let patience = Patience { steps: 2 * n + 16, doublings: 1, exact: false };
                let follow = || self.follower.follow(&self.pixels.rect(tile), precision, patience);
                let witness = is_small.then(follow).flatten().map(|(witness, _)| witness);
                Proposal { side, ..Proposal::of(witness.into_iter().collect()) }
            }
            Some(Course::Lingers) => Proposal { ran_out: true, ..Proposal::of(Vec::new()) },
        }
    }
}
