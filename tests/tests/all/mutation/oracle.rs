//! An escape test that shares nothing with the checker: a dyadic orbit with a crude bound on its error.

use rug::{Integer, Rational};

pub type Point = [Rational; 2];

/// Whether the orbit of `start` under z^2 + c is proved to pass radius max(2, |c|) within `steps`.
pub fn escapes(start: &Point, c: &Point, steps: u32) -> bool {
    // The error grows by less than three bits a step.
    let p = 3 * steps + 200;
    let fixed = |x: &Rational| (x.clone() << p).floor().numer().clone();
    let ([mut x, mut y], [a, b]) = (start.each_ref().map(fixed), c.each_ref().map(fixed));
    let radius = (a.clone().square() + b.clone().square()).sqrt().max(Integer::from(2) << p) + 4u8;
    let mut error = Integer::from(2);
    for _ in 0..=steps {
        let (xx, yy) = (x.clone().square(), y.clone().square());
        if xx.clone() + &yy > (radius.clone() + &error).square() {
            return true;
        }
        error = ((((x.clone().abs() + y.clone().abs()) * 2u8 + &error) * error) >> p) + 8u8;
        (x, y) = (((xx - yy) >> p) + &a, ((x * y * 2u8) >> p) + &b);
    }
    false
}

/// A claim of outside needs the orbit to escape. A claim of inside is wrong if it soon does.
pub fn agrees(inside: bool, start: &Point, c: &Point) -> bool {
    match inside {
        true => !escapes(start, c, 120),
        false => [60, 600, 6000].into_iter().any(|steps| escapes(start, c, steps)),
    }
}

#[test]
fn it_tells_known_points_apart() {
    let of = |re: &str, im: &str| [re, im].map(mandelcert_tests::exact);
    for (c, inside) in [
        (of("-2", "0"), true),
        (of("0", "1"), true),
        (of("0.26", "0"), false),
        (of("-2.0001", "0"), false),
    ] {
        assert!(agrees(inside, &of("0", "0"), &c) && !agrees(!inside, &of("0", "0"), &c));
    }
}
