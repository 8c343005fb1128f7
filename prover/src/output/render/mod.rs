//! Further pictures of a checked bundle. A pixel is drawn as proved only if all of it is.

mod boundary;
mod colours;
mod distance;
mod exterior;
mod frame;
mod further;
mod layer;
mod pixel;
mod raster;
mod shading;
mod steps;

use mandelcert_certs::{Rect, Subject, claims::Membership};
use mandelcert_check::internal::Colour;

use self::shading::Shading;
use super::canvas;
use crate::{
    bundle::{Checked, classified},
    error::Result,
    notation::{Shown, show},
};

pub use self::{
    frame::{Frame, Framing},
    pixel::Pixel,
    raster::Raster,
    shading::{Shade, Style},
};

/// The ring about a classified point, from its inner to its outer radius in pixels.
const RING: std::ops::Range<f64> = 7.0..10.0;

/// A raster in colours.
pub struct Picture<'a> {
    checked: &'a Checked,
    frame: &'a Frame,
    shading: Shading<'a>,
    /// The column and row of the point that the bundle classifies.
    point: Option<[f64; 2]>,
}

impl<'a> Picture<'a> {
    pub fn of(checked: &'a Checked, raster: &'a Raster, style: Style) -> Picture<'a> {
        let point = classified(&checked.bundle).map(|at| raster.frame.locate(&at.view));
        let shading = Shading::of(&checked.bundle.manifest.subject, raster, style);
        Picture { checked, frame: &raster.frame, shading, point }
    }

    pub fn legend(&self) -> Vec<(Colour, String)> {
        let manifest = &self.checked.bundle.manifest;
        let mut legend = self.shading.legend(boundary(&manifest.subject));
        legend.extend(classified(&self.checked.bundle).map(|region| {
            let fate = match manifest.claims.membership {
                Some(Membership::Inside) => "inside",
                Some(Membership::Outside) => "outside",
                Some(Membership::Boundary) => "meets the boundary",
                None => "unknown",
            };
            (colours::RING, format!("ring, {fate}: {}", show::complex(&region.view)))
        }));
        legend
    }

    /// A PNG with the title and the legend below the pixels.
    pub fn with_legend(&self) -> Result<Vec<u8>> {
        let captions = self.captions();
        let title = format!("{}\nview {}", captions[0].1, captions[1].1);
        let pixel = |column, row| self.colour(column, row);
        canvas::with_captions(self.frame.size, pixel, &self.legend(), &title, &captions)
    }

    /// A PNG of the pixels alone.
    pub fn bare(&self) -> Result<Vec<u8>> {
        canvas::bare(self.frame.size, &self.captions(), |column, row| self.colour(column, row))
    }

    fn captions(&self) -> [(&'static str, String); 4] {
        let bundle = &self.checked.bundle;
        captions(&bundle.manifest.subject, &self.frame.view, &bundle.digest, self.legend())
    }

    fn colour(&self, column: u32, row: u32) -> Colour {
        let from =
            |[x, y]: [f64; 2]| libm::hypot(f64::from(column) + 0.5 - x, f64::from(row) + 0.5 - y);
        match self.point.map(from) {
            Some(radius) if RING.contains(&radius) => colours::RING,
            _ => self.shading.colour(column, row),
        }
    }
}

/// The text chunks of a picture that is drawn from the bundle with this digest.
pub fn captions(
    of: &Subject,
    view: &Rect,
    digest: &str,
    legend: Vec<(Colour, String)>,
) -> [(&'static str, String); 4] {
    let entry = |([r, g, b], label): (Colour, String)| format!("#{r:02x}{g:02x}{b:02x} {label}");
    [
        ("Subject", subject(of)),
        ("View", show::view(view)),
        ("Source", format!("drawn from the checked bundle {digest}")),
        ("Legend", legend.into_iter().map(entry).collect::<Vec<_>>().join("\n")),
    ]
}

/// The subject as a user would type it.
pub fn subject(subject: &Subject) -> String {
    match subject {
        Subject::Mandelbrot => "M, the Mandelbrot set".to_owned(),
        Subject::Julia(julia) => {
            format!("K, the filled Julia set of {}", show::polynomial(&julia.coefficients))
        }
        Subject::Family(_) | Subject::Rational(_) => Shown::of(subject).to_string(),
    }
}

pub fn boundary(subject: &Subject) -> &'static str {
    match subject {
        Subject::Mandelbrot => "the boundary of M",
        Subject::Julia(_) | Subject::Family(_) | Subject::Rational(_) => "the Julia set",
    }
}
