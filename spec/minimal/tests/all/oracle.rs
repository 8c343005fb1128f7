//! Tests of escape and of basins that share no code with either checker: plain orbits with many digits,
//! and no bound on their error.

use dashu_int::{IBig, ops::Abs};
use dashu_ratio::RBig;
use serde_json::Value;

use crate::copy::exact;

type Complex = [IBig; 2];

fn middle(side: &Value) -> RBig {
    (exact(&side[0]) + exact(&side[1])) / IBig::from(2)
}

fn horner(coefficients: &[Complex], [x, y]: &Complex, p: usize) -> Complex {
    coefficients.iter().rfold([IBig::ZERO, IBig::ZERO], |[u, v], [a, b]| {
        [((&u * x - &v * y) >> p) + a, ((&u * y + &v * x) >> p) + b]
    })
}

/// The number of the first claimed cycle to which the orbit under a rational map comes near.
pub fn basin(map: &Value, cycles: &Value, point: &[RBig; 2]) -> Option<usize> {
    const P: usize = 300;
    let fixed = |x: &RBig| (x * (IBig::ONE << P)).floor();
    let centre = |a: &Value| ["re", "im"].map(|key| fixed(&middle(&a[key])));
    let [numerator, denominator] = ["numerator", "denominator"]
        .map(|key| Vec::from_iter(map[key].as_array().unwrap().iter().map(centre)));
    let points = cycles.as_array().unwrap().iter().map(|cycle| &cycle["point"]);
    let points = Vec::from_iter(points.map(|point| point.is_object().then(|| centre(point))));
    let mut z = point.each_ref().map(fixed);
    (0..10_000).find_map(|_| {
        let ([a, b], [c, d]) = (horner(&numerator, &z, P), horner(&denominator, &z, P));
        // One more unit moves the point off a pole.
        let c = c + IBig::ONE;
        let norm = c.pow(2) + d.pow(2);
        z = [&a * &c + &b * &d, &b * &c - &a * &d].map(|part| (part << P) / &norm);
        let is_near = |point: &Option<Complex>| match point {
            Some([x, y]) => (&z[0] - x).abs() + (&z[1] - y).abs() < IBig::ONE << (P - 10),
            None => (&z[0]).abs() + (&z[1]).abs() > IBig::ONE << (P + 200),
        };
        Some(points.iter().position(is_near)? + 1)
    })
}

/// The least n from 1 to `last` with |z_n| > `radius`, for the middle polynomial of the subject.
pub fn escape_time(subject: &Value, point: &[RBig; 2], radius: &RBig, last: u32) -> Option<u32> {
    let p = 300 + 2 * point.iter().map(|x| x.denominator().to_le_bytes().len() * 8).max().unwrap();
    let fixed = |x: &RBig| (x * (IBig::ONE << p)).floor();
    let (zero, point) = ([IBig::ZERO, IBig::ZERO], point.each_ref().map(fixed));
    let centre = |a: &Value| ["re", "im"].map(|key| fixed(&middle(&a[key])));
    let family = &subject["family"];
    let power = |c: Complex| {
        let zeros = vec![zero.clone(); family["degree"].as_u64().unwrap_or(2) as usize - 1];
        [vec![c], zeros, vec![[IBig::ONE << p, IBig::ZERO]]].concat()
    };
    let (mut z, coefficients): (Complex, Vec<Complex>) =
        match subject["julia"]["coefficients"].as_array() {
            Some(rects) => (point, rects.iter().map(centre).collect()),
            None if family["c"].is_null() => (zero.clone(), power(point)),
            None => (point, power(centre(&family["c"]))),
        };
    let bound = fixed(radius).pow(2);
    (1..=last).find(|_| {
        let folded = match (family["fold"].as_str(), z.clone()) {
            (Some("conjugate"), [x, y]) => [x, -y],
            (Some("absolute"), parts) => parts.map(|part| part.abs()),
            (_, parts) => parts,
        };
        z = horner(&coefficients, &folded, p);
        z[0].pow(2) + z[1].pow(2) > bound
    })
}

/// A claim of outside needs the orbit to escape. A claim of inside is wrong if it soon does.
pub fn agrees(is_inside: bool, subject: &Value, point: &[RBig; 2]) -> bool {
    let k = subject["julia"]["radius_log2"].as_i64().unwrap_or(1);
    let radius = RBig::from(2).pow(k as isize);
    match is_inside {
        true => escape_time(subject, point, &radius, 150).is_none(),
        false => escape_time(subject, point, &radius, 100_000).is_some(),
    }
}

#[test]
fn it_tells_known_points_apart() {
    for (re, im, is_inside) in [("-2", "0", true), ("0", "1", true), ("13/50", "0", false)] {
        let (m, c) = (Value::from("mandelbrot"), [re, im].map(|x| x.parse().unwrap()));
        assert!(agrees(is_inside, &m, &c) && !agrees(!is_inside, &m, &c));
    }
}
