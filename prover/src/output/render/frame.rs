//! The view and the size of a picture, and those that suit a bundle.

use mandelcert_certs::{MAX_LEVEL, Manifest, Rect, Region, Subject, Tile, witness::Cell};
use mandelcert_check::internal::{Cells, Patch, Pixels, Square};
use rug::Rational;

use crate::{
    bundle::Checked,
    error::{Error, Result},
    julia::basins_view,
    memory, notation,
    numeric::{around, log2, middle},
    output::canvas,
    setting::SIZE,
};

/// Each pixel keeps its facts in memory until it is coloured.
const MAX_PIXELS: u32 = 1 << 26;
/// For those facts, the colours, and what the search for further pixels holds.
const BYTES_A_PIXEL: u64 = 17;

#[derive(Clone, Debug, PartialEq)]
pub struct Frame {
    pub view: Rect,
    pub size: [u32; 2],
}

/// A frame as the user asks for it.
#[derive(Clone, Debug, Default)]
pub struct Framing {
    pub view: Option<String>,
    pub size: Option<String>,
}

impl Framing {
    /// Finds a slip before a long check does.
    pub fn admit(&self) -> Result<()> {
        notation::view(self.view.as_deref(), self.size()?.unwrap_or([1, 1])).map(drop)
    }

    pub fn size(&self) -> Result<Option<[u32; 2]>> {
        self.size.as_deref().map(|text| notation::size(text).and_then(admit)).transpose()
    }

    /// The size that is asked for, or else that of the bundle's own picture.
    pub fn size_for(&self, manifest: &Manifest) -> Result<Option<[u32; 2]>> {
        let own = || manifest.region.as_ref().and_then(|region| region.size).map(admit).transpose();
        self.size()?.map_or_else(own, |size| Ok(Some(size)))
    }

    /// A bundle with no picture of its own gets a square of `side` pixels.
    pub fn frame(&self, checked: &Checked, side: u32) -> Result<Frame> {
        let manifest = &checked.bundle.manifest;
        let own = manifest.region.as_ref().and_then(|region| Some((&region.view, region.size?)));
        let size = self.size_for(manifest)?.map_or_else(|| admit([side; 2]), Ok)?;
        let view = match (&self.view, own) {
            (Some(given), _) => {
                let ours = notation::Shown::of(&checked.bundle.manifest.subject);
                notation::view(Some(given), size)?.used_for(&ours).noted()
            }
            (None, Some((view, own))) if aspect(own) == aspect(size) => view.clone(),
            (None, Some((view, _))) => fitted(view, size),
            (None, None) => fitted(&overview(checked), size),
        };
        Ok(Frame { view, size })
    }
}

impl Frame {
    pub fn region(&self) -> Region {
        Region { view: self.view.clone(), size: Some(self.size) }
    }

    /// The tree in which this frame's pixels are tiles.
    pub fn grid(&self) -> Pixels {
        Pixels::of(&self.region())
    }

    /// The width and the height of a pixel.
    pub fn pitch(&self) -> [Rational; 2] {
        let [width, height] = self.view.extent();
        [width / self.size[0], height / self.size[1]]
    }

    /// The first level at which the tiles of `square` are no larger than a pixel.
    pub fn level(&self, square: Square) -> u32 {
        let ([side, _], [width, height]) = (square.rect().extent(), self.pitch());
        let across = (side / width.min(height)).ceil().into_numer_denom().0;
        (across - 1u32).significant_bits()
    }

    /// The column and row, with their fractions, at which the centre of `rect` lies.
    pub fn locate(&self, rect: &Rect) -> [f64; 2] {
        let ([width, height], [re, im]) = (self.pitch(), middle(rect));
        [(re - &self.view.re[0]) / width, (&self.view.im[1] - im) / height].map(|k| k.to_f64())
    }
}

fn admit(size @ [width, height]: [u32; 2]) -> Result<[u32; 2]> {
    canvas::admit(size)?;
    if width * height <= MAX_PIXELS {
        let advised = |why| Error::Input(format!("{why}: pass a smaller {SIZE}"));
        return memory::admit_pixels("a drawing", size, BYTES_A_PIXEL)
            .map(|()| size)
            .map_err(advised);
    }
    Err(Error::Input(format!(
        "{width}x{height} is too large: pass a {SIZE} of at most {MAX_PIXELS} pixels"
    )))
}

fn aspect([width, height]: [u32; 2]) -> Rational {
    Rational::from((width, height))
}

/// The least view about the same centre that holds `rect` and has square pixels.
fn fitted(rect: &Rect, size: [u32; 2]) -> Rect {
    let [width, height] = rect.extent();
    let height = height.max(width / aspect(size));
    around(middle(rect), [aspect(size) * &height, height])
}

/// A rectangle that holds the whole set, and the point that the bundle classifies, or else its one component.
fn overview(checked: &Checked) -> Rect {
    let manifest = &checked.bundle.manifest;
    if let Some(centre) = manifest.claims.component.as_ref().and_then(|x| x.centre.value())
        && let Some(proved) = checked.derived.component.as_ref().filter(|x| x.area > 0)
    {
        let side = Rational::from(4) << (log2(&proved.area) / 2) as i32;
        return around(middle(&centre), [side.clone(), side]);
    }
    let quarters = |ends: [i32; 2]| ends.map(|end| Rational::from((end, 4)));
    let set = match (&manifest.subject, &checked.derived.cells) {
        (_, Some(cells)) => not_outside(cells),
        (Subject::Julia(julia), None) => Square { radius_log2: julia.radius_log2 }.rect(),
        (Subject::Rational(_), None) => {
            basins_view(checked.derived.cycles.as_deref().unwrap_or_default(), [1, 1])
        }
        (Subject::Mandelbrot | Subject::Family(_), None) => {
            Rect { re: quarters([-9, 3]), im: quarters([-5, 5]) }
        }
    };
    let Some(Region { view, .. }) = &manifest.region else { return set };
    let hull = |[least, greatest]: [Rational; 2], [low, high]: &[Rational; 2]| {
        let margin = Rational::from(&greatest - &least) / 16u32;
        let [low, high] = [low, high].map(|end| Rational::from(end / &margin));
        [least.min((low.floor() - 1u32) * &margin), greatest.max((high.ceil() + 1u32) * &margin)]
    };
    Rect { re: hull(set.re, &view.re), im: hull(set.im, &view.im) }
}

/// The cells that are not proved outside, with a margin, between round numbers.
fn not_outside(cells: &Cells) -> Rect {
    const LEVEL: u32 = 6;
    let (mut x, mut y) = ([u64::MAX, 0], [u64::MAX, 0]);
    cells.atlas.each(&Patch::of(Tile::ROOT), |tile, cell| {
        if !matches!(cell, Some(Cell::Outside { .. })) {
            let leaf = Patch::of(tile);
            x = [x[0].min(leaf.x[0]), x[1].max(leaf.x[1])];
            y = [y[0].min(leaf.y[0]), y[1].max(leaf.y[1])];
        }
    });
    let root = cells.square.rect();
    let unit = root.extent()[0].clone() >> LEVEL;
    let side = |[first, last]: [u64; 2]| {
        let [first, last] = [first, last].map(|k| (k >> (MAX_LEVEL - LEVEL)) as i64);
        [first - 1, last + 2].map(|k| unit.clone() * k + &root.re[0])
    };
    Rect { re: side(x), im: side(y) }
}
