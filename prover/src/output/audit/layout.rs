//! Where in the view each spot of a table lies.

use std::fmt;

use mandelcert_certs::Rect;
use mandelcert_check::internal::Samples;
use rug::Rational;

use crate::notation::{Jitter, Program, View};

/// Where in its pixel a program takes the point whose orbit it follows.
///
/// ```
/// let mut request = mandelcert::AuditRequest::of_file("counts.npy");
/// request.table.sample = Some(mandelcert::Sample::Ends);
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Sample {
    /// At the centre of each pixel.
    Centre,
    /// At the corner of each pixel that is toward the table's first row and column.
    Corner,
    /// Evenly from one edge of the view to the other, both included.
    Ends,
    /// As `Corner` along a side with an even count of pixels, and otherwise as `Centre`.
    Kalles,
    /// From the corner on, and along both sides as far apart as `Ends` has them in a column.
    RustFractal,
}

impl Sample {
    pub(crate) const ALL: [Sample; 5] =
        [Sample::Centre, Sample::Corner, Sample::Ends, Sample::Kalles, Sample::RustFractal];

    pub(crate) fn of(program: Option<Program>) -> Sample {
        match program {
            Some(Program::KallesFraktaler) => Sample::Kalles,
            Some(Program::RustFractal) => Sample::RustFractal,
            Some(Program::Fractint) => Sample::Ends,
            Some(Program::Mandelcert | Program::Fraktaler3 | Program::Nameless) | None => {
                Sample::Centre
            }
        }
    }

    /// The place of the first of `count` samples along a side, and their spacing, in pixels. The file has
    /// so many `rows`.
    fn along(self, count: u32, rows: u32) -> [Rational; 2] {
        match self {
            Sample::Corner => [0.into(), 1.into()],
            Sample::Kalles if count.is_multiple_of(2) => [0.into(), 1.into()],
            Sample::Ends if count > 1 => [0.into(), (count, count - 1).into()],
            Sample::RustFractal if rows > 1 => [0.into(), (rows, rows - 1).into()],
            Sample::Centre | Sample::Kalles | Sample::Ends | Sample::RustFractal => {
                [(1, 2).into(), 1.into()]
            }
        }
    }

    pub(crate) fn word(self) -> &'static str {
        match self {
            Sample::Centre => "centre",
            Sample::Corner => "corner",
            Sample::Ends => "ends",
            Sample::Kalles => "kalles",
            Sample::RustFractal => "rust-fractal",
        }
    }
}

/// By how many pixels the samples of a view's program can miss their own pixels, in a file of this size.
pub fn reach(view: &View, size: [u32; 2]) -> u32 {
    let beyond = |count: u32| {
        let [first, spacing] =
            Sample::of(view.sampling.program).along(count, size[1]).map(|x| x.to_f64());
        let last = first + (spacing - 1.0) * f64::from(count - 1);
        (first - 0.5).abs().max((last - 0.5).abs()) - 0.5
            + view.sampling.jitter.map_or(0.0, Jitter::most)
    };
    (beyond(size[0]).max(beyond(size[1])) - 1e-6).ceil().clamp(0.0, 128.0) as u32
}

/// A spot is a column and a row of the file. A pixel is a column and a row of our picture.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Layout {
    /// Whether each row of the file is a column of the picture. The flips come after that.
    pub transposed: bool,
    /// Whether the real and the imaginary axis run the other way from ours.
    pub flipped: [bool; 2],
    pub sample: Sample,
}

impl Layout {
    /// Takes a pair about the file to one about the picture, and back.
    pub fn turn<T>(self, [a, b]: [T; 2]) -> [T; 2] {
        if self.transposed { [b, a] } else { [a, b] }
    }

    /// The spot of a pixel, in a picture of this size.
    pub fn spot(self, pixel: [u32; 2], size: [u32; 2]) -> [u32; 2] {
        self.turn(self.flip(pixel, size))
    }

    /// The pixel of a spot.
    pub fn pixel(self, spot: [u32; 2], size: [u32; 2]) -> [u32; 2] {
        self.flip(self.turn(spot), size)
    }

    fn flip(self, pixel: [u32; 2], size: [u32; 2]) -> [u32; 2] {
        [0, 1].map(|k| if self.flipped[k] { size[k] - 1 - pixel[k] } else { pixel[k] })
    }

    /// The place of the picture's first sample along an axis, from the left or the top of the view,
    /// and the spacing of the samples. Both are in pixels.
    fn along(self, axis: usize, size: [u32; 2]) -> [Rational; 2] {
        let count = size[axis];
        let [first, spacing] = self.sample.along(count, self.turn(size)[1]);
        let last = spacing.clone() * (count - 1) + &first;
        [if self.flipped[axis] { count - last } else { first }, spacing]
    }

    /// A shift along the file's rows and columns, as one along the picture's.
    pub fn shift(self, shift: [f64; 2]) -> [f64; 2] {
        let turned = self.turn(shift);
        [0, 1].map(|k| if self.flipped[k] { -turned[k] } else { turned[k] })
    }

    /// Where the samples of a picture of this size lie, but for their jitter.
    pub fn samples(self, view: &View, size: [u32; 2]) -> Samples {
        view.samples_of(&self.centred(&view.rect, size), size)
    }

    /// The rectangle whose pixels have their centres at the samples of `view`.
    fn centred(self, view: &Rect, size: [u32; 2]) -> Rect {
        let extent = view.extent();
        let [[left, right], [top, bottom]] = [0, 1].map(|k| {
            let [first, spacing] = self.along(k, size);
            let start = first - spacing.clone() / 2u32;
            [start.clone(), start + spacing * size[k]].map(|place| place * &extent[k] / size[k])
        });
        Rect {
            re: [left, right].map(|x| x + &view.re[0]),
            im: [bottom, top].map(|y| &view.im[1] - y),
        }
    }
}

impl fmt::Display for Layout {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        let turned = if self.transposed { "transposed, " } else { "" };
        let real = if self.flipped[0] { "the real axis leftward, " } else { "" };
        let imaginary = if self.flipped[1] { "downward" } else { "upward" };
        let samples = match self.sample {
            Sample::Centre => "at the pixels' centres",
            Sample::Corner => "at the pixels' corners",
            Sample::Ends => "from edge to edge",
            Sample::Kalles => "where Kalles Fraktaler takes them",
            Sample::RustFractal => "where rust-fractal takes them",
        };
        write!(out, "{turned}{real}the imaginary axis {imaginary}, samples {samples}")
    }
}
