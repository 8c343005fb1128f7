//! Short exact text for a value. Each form reads back as the value that it shows.

use mandelcert_certs::Rect;
pub use mandelcert_certs::show::{complex, formula, number, polynomial, quotient};
use mandelcert_check::internal::{ProvedCycle, Samples};
use rug::{Rational, ops::Pow};

use crate::numeric::{log2, middle};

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

/// Such as `fixed point near -0.5+0.866i`. Unlike the others, it is only a name.
pub fn cycle(ProvedCycle { period, point, .. }: &ProvedCycle) -> String {
    let noun = if *period == 1 { "fixed point".to_owned() } else { format!("period {period},") };
    let Some([re, im]) = point.as_ref().map(middle) else { return format!("{noun} at infinity") };
    let size = re.clone().abs().max(im.clone().abs());
    let halvings = if size == 0 { 0 } else { -log2(&size) };
    let scale = Rational::from(10).pow(3 + halvings.clamp(0, 40) as i32 * 3 / 10);
    let [re, im] = [re, im].map(|part| (part * &scale).round() / &scale);
    format!("{noun} near {}", complex(&Rect::point(re, im)))
}
