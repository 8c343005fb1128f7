//! Pixels beside the rightmost or leftmost point of a set, where it is known whether they meet it.

use mandelcert::internal::encode;
use mandelcert_certs::{Role, boundary::Point};
use rug::Rational;

use super::run;
use crate::forgeries::boundary::with_points;

/// Each set holds this real point, and lies in the disc about 0 that passes through it.
const TIPS: [(&str, i32); 5] = [("M", -2), ("z^2", 1), ("z^2-2", 2), ("z^3", -1), ("z^2/4", 4)];

#[test]
fn boundary() {
    run("boundary", |dice| {
        let (name, tip) = dice.pick(&TIPS);
        let half = Rational::from(1) >> (2 + dice.below(30) as u32);
        let off = dice.share(9) * 3u8 * &half;
        let view = format!("{tip} + ({off}) + ([-1,1] + [-1,1]i) * ({half})");
        let splits = dice.below(12) as u32;
        let middle = (1 << splits) / 2;
        let [x, y] = [(); 2].map(|()| (middle + dice.below(3) as u32).min((1 << splits) - 1));
        let precision = dice.pick(&[20, 40, 52, 60, 100, 300]);
        let points = encode::points(precision, &[Point { pixel: 0, splits, x, y }]);

        let mut forged = with_points(name, &view, &points);
        // A point of the set spends all the steps that it is given.
        let part = forged.first(Role::Boundary);
        forged.manifest.files[part].steps = 1 << 15;
        let answer = super::either(&forged)?;
        assert!(off * tip.signum() <= half, "{name}: {view} misses the set");
        answer
    });
}
