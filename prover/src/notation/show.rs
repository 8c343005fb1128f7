//! Short exact text for a value. Each form reads back as the value that it shows.

use mandelcert_certs::Rect;
pub use mandelcert_certs::show::{complex, formula, number, polynomial};
use mandelcert_check::internal::Samples;

use crate::numeric::middle;

/// `CENTRE @ WIDTH` for a square, and `CENTRE @ WIDTH x HEIGHT` otherwise.
pub fn view(rect: &Rect) -> String {
    let [re, im] = middle(rect);
    let centre = complex(&Rect::point(re, im));
    match rect.extent().each_ref().map(number) {
        [width, height] if width == height => format!("{centre} @ {width}"),
        [width, height] => format!("{centre} @ {width} x {height}"),
    }
}

/// The ways to the next column and to the next row. None where the samples need no lattice.
pub fn lattice(samples: &Samples) -> Option<String> {
    let [across, down] = [&samples.across, &samples.down].map(|[x, y]| complex(&Rect::point(x, y)));
    (!samples.is_upright()).then(|| format!("{across}; {down}"))
}
