//! A picture of M, and the classes of any picture's pixels.

use mandelcert_certs::{Rect, Region};
use mandelcert_check::internal::{PixelStatus, Status};

use super::{
    proof::Proof,
    prover::Prover,
    values::{self, MOST_ITERATIONS, Place, View, admit, echo_view},
};
use crate::{
    bundle::{Checked, Draft, Output, Words},
    error::{Error, Result},
    mandelbrot::picture::{self, Rules, Strategy},
    notation::{self, Shown},
    progress::echo,
    setting::{ITERATIONS, JULIA_LEVEL, RULES, SPLITS, Setting, VIEW},
};

/// A picture of the Mandelbrot set, in which every pixel is a theorem or is unknown.
///
/// ```
/// use mandelcert::{PictureRequest, Prover};
///
/// # let scratch = tempfile::tempdir()?;
/// # let directory = scratch.path().join("picture");
/// let mut request = PictureRequest::new([6, 4]);
/// request.view = Some("-0.6 @ 3".into());
/// let picture = Prover::new(directory).picture(request)?;
/// assert_eq!(picture.pixels().count(), 24);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct PictureRequest {
    /// Columns and rows of pixels.
    pub size: [u32; 2],
    /// By default it holds all of `[-2, 2]^2`.
    pub view: Option<View>,
    /// How hard to try.
    pub search: Search,
}

impl PictureRequest {
    /// A picture of so many columns and rows.
    pub fn new(size: [u32; 2]) -> PictureRequest {
        PictureRequest { size, view: None, search: Search::default() }
    }
}

/// How the pixels of a picture or of its audit are proved. A Julia set takes only `boundary`.
///
/// ```
/// let mut request = mandelcert::PictureRequest::new([64, 64]);
/// request.search.boundary = true;
/// request.search.iterations = Some(1_000_000);
/// ```
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct Search {
    /// By default they are [`Rules::Koebe`].
    pub rules: Option<Rules>,
    /// How many times a pixel may be halved each way, up to 12. By default it is 5 for [`Rules::Koebe`],
    /// and otherwise 0.
    pub splits: Option<u32>,
    /// The longest orbit to follow. For a picture it is by default 100,000, or that of the view's file if
    /// that is more. For a table it is by default its program's limit.
    pub iterations: Option<u64>,
    /// For [`Rules::Cells`], the level of the cells in a trap, from 4 to 16. By default it is 8.
    pub julia_level: Option<u32>,
    /// Whether to prove which of the other pixels meet the boundary of the set.
    pub boundary: bool,
}

impl Search {
    pub(crate) fn strategy(&self) -> Result<Strategy> {
        let Search { rules, splits, iterations, julia_level, boundary } = *self;
        admit(SPLITS, splits, 0..=12)?;
        admit(ITERATIONS, iterations, 1..=MOST_ITERATIONS)?;
        admit(JULIA_LEVEL, julia_level, 4..=16)?;
        let method = rules.unwrap_or(Rules::Koebe);
        let splits = splits.unwrap_or(if method == Rules::Koebe { 5 } else { 0 });
        let (iterations, julia_level) = (iterations.unwrap_or(100_000), julia_level.unwrap_or(8));
        Ok(Strategy { method, splits, iterations, julia_level, boundary })
    }

    /// The settings that only a picture of M has, each with whether it is given.
    pub(super) fn only_for_m(&self) -> [(bool, Setting); 3] {
        [
            (self.rules.is_some(), RULES),
            (self.splits.is_some(), SPLITS),
            (self.julia_level.is_some(), JULIA_LEVEL),
        ]
    }

    /// Repeats and notes the method, and searches. The iterations of a view's file raise the default.
    pub(super) fn draft(
        &self,
        view: &notation::View,
        size: [u32; 2],
        output: &Output,
    ) -> Result<Draft> {
        let mut strategy = self.strategy()?;
        match &view.stops.iterations {
            _ if self.iterations.is_some() => (),
            Ok(Some(saved)) if *saved > strategy.iterations => {
                strategy.iterations = MOST_ITERATIONS.min(*saved);
                echo(format_args!(
                    "note: the file asks for {saved} iterations, which raises the default"
                ));
            }
            Ok(_) => (),
            Err(cause) => {
                echo(format_args!("note: the view's file has no usable iteration count: {cause}"))
            }
        }
        echo(format_args!("method: {strategy}"));
        let output = &output.noting(output.request.clone().strategy(&strategy));
        picture::draft(Region { view: view.rect.clone(), size: Some(size) }, &strategy, output)
    }
}

/// What is proved of all of a pixel.
///
/// ```
/// use mandelcert::Pixel;
///
/// let is_inside = |pixel: Pixel| matches!(pixel, Pixel::Inside { .. });
/// assert!(!is_inside(Pixel::Unknown));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Pixel {
    /// Every point of it is in the set, or for a rational map in one basin.
    #[non_exhaustive]
    Inside {
        /// The place in [`JuliaSet::cycles`](crate::JuliaSet::cycles) of the cycle that attracts it, if that
        /// is known.
        basin: Option<usize>,
    },
    /// No point of it is in the set.
    Outside,
    /// It holds a point of the set's boundary.
    Boundary,
    /// Nothing is proved.
    Unknown,
}

/// A proved picture. The bundle holds it as `image.png`.
///
/// ```
/// use mandelcert::{PictureRequest, Pixel, Prover};
///
/// # let scratch = tempfile::tempdir()?;
/// # let directory = scratch.path().join("picture");
/// let mut request = PictureRequest::new([8, 8]);
/// request.view = Some("-0.5 @ 3".into());
/// let picture = Prover::new(directory).picture(request)?;
/// assert_eq!(picture.pixel(0, 0), Some(Pixel::Outside));
/// assert!(matches!(picture.pixel(4, 4), Some(Pixel::Inside { .. })));
/// assert_eq!(picture.pixel(8, 0), None);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug)]
#[non_exhaustive]
pub struct Picture {
    /// The bundle.
    pub proof: Proof,
    /// Columns and rows of pixels.
    pub size: [u32; 2],
    /// The rectangle that they fill.
    pub view: Place,
}

impl Picture {
    pub(super) fn of(checked: Checked, view: Rect, size: [u32; 2]) -> Picture {
        Picture { proof: Proof(checked), size, view: Place(view) }
    }

    /// Columns count from the left and rows from the top, both from 0. None outside the picture.
    pub fn pixel(&self, column: u32, row: u32) -> Option<Pixel> {
        let tiles = self.proof.0.derived.tiles.as_ref()?;
        let grid =
            tiles.pixels.as_ref().filter(|grid| column < grid.size[0] && row < grid.size[1])?;
        Some(match tiles.pixel_status(grid, column, row) {
            PixelStatus::Whole(Status::Inside(label)) => {
                Pixel::Inside { basin: usize::from(label).checked_sub(1) }
            }
            PixelStatus::Whole(Status::Outside) => Pixel::Outside,
            PixelStatus::Whole(Status::Unknown) => Pixel::Unknown,
            PixelStatus::Boundary => Pixel::Boundary,
        })
    }

    /// Every pixel, row by row from the top.
    pub fn pixels(&self) -> impl Iterator<Item = Pixel> {
        let [width, height] = self.size;
        (0..height)
            .flat_map(move |row| (0..width).filter_map(move |column| self.pixel(column, row)))
    }
}

impl Prover {
    /// Proves a picture of M. [`PictureRequest`] has an example.
    pub fn picture(
        &self,
        PictureRequest { size, view, search }: PictureRequest,
    ) -> Result<Picture> {
        self.run(|| {
            let (inputs, view) = (values::inputs(&view, &None), notation::view(values::text(&view), size)?);
            if let Some(shown) = view.shown.as_ref().filter(|shown| **shown != Shown::Mandelbrot) {
                let command = if matches!(shown, Shown::Family(_)) { "escape-time" } else { "julia" };
                return Err(Error::Input(format!(
                    "the view's file shows {shown}, which is another formula than that of M: pass the \
                     same {VIEW} to `mandelcert {command}`"
                )));
            }
            echo_view(&view, size);
            let output = self.own(inputs)?.noting(Words::new("mandelbrot").view(&view.rect).size(size));
            output.refuse_other_boundary(search.boundary)?;
            Ok(Picture::of(search.draft(&view, size, &output)?.finish()?, view.rect, size))
        })
    }
}
