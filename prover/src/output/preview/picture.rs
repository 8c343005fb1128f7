//! The heights of the pixels of a view, in blocks, and their PNG.

use std::{ops::Range, sync::Mutex};

use mandelcert_certs::{Rect, Subject};
use mandelcert_check::internal::Samples;
use num_complex::Complex64;
use rayon::prelude::*;
use rug::Rational;

use super::{palette::Palette, tracing};
use crate::{
    error::{Error, Result},
    escape_time::safe_radius,
    memory,
    notation::{Shown, show},
    numeric::{
        DeepOrbits, Heights, MEMBER, Orbits, Pursuit, Tracer, is_point, midpoints, rough_middle,
        simd,
    },
    output::canvas,
    progress::Task,
};

pub const NOT_CERTIFIED: &str = "not certified: an escape-time picture in doubles proves nothing";

/// The side of the blocks that threads share out, and that are traced alone.
const BLOCK: usize = 128;
/// Neighbouring pixels must differ within this many of a double's 53 bits.
const USABLE_BITS: u32 = 51;
/// Past that depth, the bits that a skip keeps. More would only change chaotic pixels.
const TOLERANCE: u32 = 36;

/// Gives the heights of the pixels in some columns and rows.
type Follower<'a> = Box<dyn Fn(&mut dyn Iterator<Item = [usize; 2]>) -> Heights + Sync + 'a>;

#[derive(Clone, Debug)]
pub struct Preview {
    pub subject: Subject,
    pub samples: Samples,
    pub limit: u32,
    /// Whether pixels that members enclose are filled in without an orbit.
    pub trace_edges: bool,
}

/// The tutorial's benchmark, to be timed: at least so many steps of the bare loop at c = 0, on one
/// thread. Gives the number that it took.
pub fn benchmark(iterations: u64) -> u64 {
    let orbits = Orbits { c: None, limit: 1 << 14, detect_cycles: false };
    let count = iterations.div_ceil(orbits.limit.into()) as usize;
    orbits.follow(simd::arch(), std::hint::black_box(&vec![Complex64::ZERO; count])).iterations
}

impl Preview {
    pub fn subject(&self) -> String {
        match Shown::of(&self.subject) {
            Shown::Quadratic(c) => {
                format!("the filled Julia set of z^2 + c, for c = {}", show::complex(&c))
            }
            other => other.to_string(),
        }
    }

    /// For upright pixels of z^2 + c, which the fast loops follow: the c of a Julia set, or None for M.
    fn parameter(&self) -> Option<Option<&Rect>> {
        match &self.subject {
            _ if !self.samples.is_upright() => None,
            Subject::Mandelbrot => Some(None),
            Subject::Julia(julia) => julia.parameter().map(Some),
            Subject::Family(_) | Subject::Rational(_) => None,
        }
    }

    /// The height of each pixel's centre, row by row from the top.
    pub fn heights(&self) -> Result<Heights> {
        let Samples { size, .. } = self.samples;
        canvas::admit(size)?;
        // A height, and about a byte of the PNG.
        memory::admit_pixels("a preview", size, 5)?;
        let (orbits, view) = (self.orbits()?, self.samples.view());
        let Some(c) = self.parameter() else {
            let tracer = Tracer::of(
                &self.subject,
                &self.samples,
                self.limit,
                safe_radius(&self.subject).to_f64(),
            );
            let grid = tracer.grid(&self.samples);
            let height =
                |pixel: [usize; 2]| tracer.escape(grid.at(pixel.map(|k| k as u32), [0.0; 2]));
            let follower: Follower = Box::new(|pixels| {
                Heights::of(
                    pixels.map(|pixel| height(pixel).map_or(MEMBER, |escape| escape.n)).collect(),
                    self.limit,
                )
            });
            return self.in_blocks(&follower, || tracer.had_room());
        };
        let deep = self.is_deep().then(|| {
            let pursuit =
                Pursuit { limit: self.limit, bailout: orbits.bailout(), tolerance: TOLERANCE };
            DeepOrbits::of(c, &view, size, pursuit)
        });
        self.in_blocks(&self.follower(orbits, deep.as_ref()), || {
            deep.as_ref().map_or(Ok(()), DeepOrbits::had_room)
        })
    }

    fn in_blocks(
        &self,
        follower: &Follower,
        had_room: impl Fn() -> Result<()> + Sync,
    ) -> Result<Heights> {
        let [width, height] = self.samples.size.map(|count| count as usize);
        let mirror = self.mirror();
        let copied = mirror.map_or(0..0, |Mirror { rows, .. }| rows.div_ceil(2)..rows.min(height));

        let blocks: Vec<[Range<usize>; 2]> = [0..copied.start, copied.end..height]
            .into_iter()
            .flat_map(pieces)
            .flat_map(|rows| pieces(0..width).map(move |columns| [columns, rows.clone()]))
            .collect();
        let progress = Task::new("iterating", blocks.len() as u64);
        let all = Mutex::new(Heights { heights: vec![MEMBER; width * height], iterations: 0 });
        let draw = |[columns, rows]: [Range<usize>; 2]| {
            let block = self.block(follower, &columns, &rows);
            progress.advance(1);
            let mut all = all.lock().unwrap_or_else(|poisoned| poisoned.into_inner());
            all.iterations += block.iterations;
            for (row, line) in rows.zip(block.heights.chunks(columns.len())) {
                all.heights[row * width..][columns.clone()].copy_from_slice(line);
            }
            had_room()
        };
        blocks.into_par_iter().with_max_len(1).try_for_each(draw)?;

        let mut all = all.into_inner().unwrap_or_else(|poisoned| poisoned.into_inner());
        if let Some(Mirror { rows, turned }) = mirror {
            for row in copied {
                let twin = rows - 1 - row;
                all.heights.copy_within(twin * width..(twin + 1) * width, row * width);
                if turned {
                    all.heights[row * width..][..width].reverse();
                }
            }
        }
        Ok(all)
    }

    /// A PNG of exactly the size asked, whose text chunks say that it is not certified.
    pub fn png(&self, heights: &[u32], palette: Palette) -> Result<Vec<u8>> {
        let colour = palette.colours(heights, self.limit);
        let mut captions = vec![
            ("Warning", NOT_CERTIFIED.to_owned()),
            ("Subject", self.subject()),
            ("View", show::view(&self.samples.view())),
            ("Iteration limit", self.limit.to_string()),
            ("Palette", format!("{palette:?}").to_lowercase()),
        ];
        captions.extend(show::lattice(&self.samples).map(|ways| ("Lattice", ways)));
        canvas::bare(self.samples.size, &captions, |column, row| {
            colour(heights[(row * self.samples.size[0] + column) as usize])
        })
    }

    pub(super) fn orbits(&self) -> Result<Orbits> {
        let refuse = |why: &str| Err(Error::Input(why.to_owned()));
        let coefficients = match &self.subject {
            Subject::Mandelbrot => &[],
            Subject::Julia(julia) => &julia.coefficients[..],
            Subject::Rational(f) => &f.numerator,
            Subject::Family(family) => family.c.as_slice(),
        };
        if !coefficients.iter().all(is_point) {
            return refuse("a preview takes one value of c, not a box");
        }
        let c = coefficients.first().map(rough_middle);
        let orbits = Orbits { c, limit: self.limit, detect_cycles: true };
        if orbits.bailout().is_finite() { Ok(orbits) } else { refuse("c is too large for doubles") }
    }

    /// Whether doubles cannot tell the pixels apart, so that orbits are followed by perturbation.
    pub fn is_deep(&self) -> bool {
        let (Rect { re, im }, [columns, rows]) = (self.samples.view(), self.samples.size);
        is_deep(&re, columns) || is_deep(&im, rows)
    }

    fn follower<'a>(&self, orbits: Orbits, deep: Option<&'a DeepOrbits>) -> Follower<'a> {
        if let Some(deep) = deep {
            let centre = |pixel: [usize; 2]| pixel.map(|k| k as f64 + 0.5);
            return Box::new(move |pixels| deep.follow(pixels.map(centre)));
        }
        let (view, [columns, rows]) = (self.samples.view(), self.samples.size);
        let (re, mut im) = (centres(&view.re, columns), centres(&view.im, rows));
        im.reverse();
        Box::new(move |pixels| {
            let points: Vec<_> = pixels.map(|[x, y]| Complex64::new(re[x], im[y])).collect();
            orbits.follow(simd::arch(), &points)
        })
    }

    fn block(&self, follower: &Follower, columns: &Range<usize>, rows: &Range<usize>) -> Heights {
        let follow = |pixels: &[[usize; 2]]| {
            follower(&mut pixels.iter().map(|[x, y]| [columns.start + x, rows.start + y]))
        };
        let size = [columns.len(), rows.len()];
        // A fold can leave holes in the set.
        match self.trace_edges && !matches!(self.subject, Subject::Family(_)) {
            true => tracing::trace(size, follow),
            false => follow(&tracing::pixels(size).collect::<Vec<_>>()),
        }
    }

    /// The symmetry of the set, if it takes the centres of pixels exactly to those of others.
    pub(super) fn mirror(&self) -> Option<Mirror> {
        let (c, view, [_, height]) = (self.parameter()?, self.samples.view(), self.samples.size);
        let Rect { re: [left, right], im: [_, top] } = &view;
        let rows = Rational::from(top * 2u32) * height / &view.extent()[1];
        let rows = rows.is_integer().then(|| rows.numer().to_usize())??;
        // Conjugation keeps M, and K for a real c. A half turn keeps every K.
        let turned = c.is_some_and(|c| c.im[0] != 0);
        let usable = rows < 2 * height as usize && (!turned || *left == -right.clone());
        usable.then_some(Mirror { rows, turned })
    }
}

/// Row k is row `rows - 1 - k` again, and runs backwards if `turned`.
#[derive(Clone, Copy)]
pub(super) struct Mirror {
    rows: usize,
    turned: bool,
}

fn pieces(range: Range<usize>) -> impl Iterator<Item = Range<usize>> {
    range.clone().step_by(BLOCK).map(move |start| start..range.end.min(start + BLOCK))
}

fn is_deep([least, greatest]: &[Rational; 2], count: u32) -> bool {
    let half = Rational::from(greatest - least) / count / 2u32;
    // Orbits pass through values near 1, however near 0 the view is.
    let largest = least.clone().abs().max(greatest.clone().abs()).max(1.into());
    half << (USABLE_BITS + 1) < largest
}

/// The centres of `count` pixels along one side of the view.
pub(super) fn centres(side: &[Rational; 2], count: u32) -> Vec<f64> {
    midpoints(side, count).iter().map(Rational::to_f64).collect()
}
