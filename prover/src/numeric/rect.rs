//! Exact rectangles.

use mandelcert_certs::Rect;
use mandelcert_check::Rational;
use num_complex::Complex64;

pub fn is_point(rect: &Rect) -> bool {
    rect.re[0] == rect.re[1] && rect.im[0] == rect.im[1]
}

pub fn has_area(rect: &Rect) -> bool {
    rect.re[0] != rect.re[1] && rect.im[0] != rect.im[1]
}

/// The real and the imaginary part of the centre.
pub fn middle(rect: &Rect) -> [Rational; 2] {
    [&rect.re, &rect.im].map(|[least, greatest]| Rational::from(least + greatest) / 2u32)
}

pub fn around([re, im]: [Rational; 2], [width, height]: [Rational; 2]) -> Rect {
    let side = |middle: Rational, length: Rational| {
        let half = length / 2u32;
        [middle.clone() - &half, middle + half]
    };
    Rect { re: side(re, width), im: side(im, height) }
}

/// The longer side.
pub fn length(rect: &Rect) -> Rational {
    let [width, height] = rect.extent();
    width.max(height)
}

/// The bits that it takes to write the corners.
pub fn corner_bits(rect: &Rect) -> u32 {
    rect.re.iter().chain(&rect.im).map(|end| end.denom().significant_bits()).fold(0, u32::max)
}

/// The least rectangle around this one whose corners have so many bits after the point.
pub fn rounded_outward(rect: &Rect, bits: u32) -> Rect {
    rounded(rect, bits, [Rational::floor, Rational::ceil])
}

/// The largest such rectangle within this one, if there is any.
pub fn rounded_inward(rect: &Rect, bits: u32) -> Option<Rect> {
    let inner = rounded(rect, bits, [Rational::ceil, Rational::floor]);
    (inner.re[0] <= inner.re[1] && inner.im[0] <= inner.im[1]).then_some(inner)
}

fn rounded(rect: &Rect, bits: u32, ways: [fn(Rational) -> Rational; 2]) -> Rect {
    let side = |ends: &[Rational; 2]| [0, 1].map(|k| ways[k](ends[k].clone() << bits) >> bits);
    Rect { re: side(&rect.re), im: side(&rect.im) }
}

/// The centres of `count` equal pieces of a side, in rising order.
pub fn midpoints([least, greatest]: &[Rational; 2], count: u32) -> Vec<Rational> {
    let half = Rational::from(greatest - least) / (2 * count);
    (0..count).map(|k| Rational::from(&half * (2 * k + 1)) + least).collect()
}

/// The binary logarithm of |x|, to within 1.
pub fn log2(x: &Rational) -> i64 {
    i64::from(x.numer().significant_bits()) - i64::from(x.denom().significant_bits())
}

pub fn rough_middle(rect: &Rect) -> Complex64 {
    let [re, im] = middle(rect);
    Complex64::new(re.to_f64(), im.to_f64())
}

/// Pixels of a picture of this size, of which any first few are evenly spread.
pub fn spread(size: [u32; 2]) -> impl Iterator<Item = [u32; 2]> {
    // The multiples of these irrationals fill a square best.
    const SHARES: [f64; 2] = [0.754_877_666_246_692_7, 0.569_840_290_998_053_2];
    (1..).map(move |n: u32| {
        [0, 1].map(|k| ((SHARES[k] * f64::from(n)).fract() * f64::from(size[k])) as u32)
    })
}
