//! Renderers that play the other program, and an orbit in many bits that plays the truth.

use std::fs;

use mandelcert_certs::{Fold, Manifest, Rect, Subject, times::Entry};
use mandelcert_tests::{Workspace, repository};
use rug::{Integer, Rational};

/// The first step up to `last` that is past `radius`, in doubles, with the modulus there.
pub fn escape([a, b]: [f64; 2], radius: f64, last: i32) -> Option<(i32, f64)> {
    let mut z = [0.0f64; 2];
    let passes = |_: &i32| {
        z = [z[0] * z[0] - z[1] * z[1] + a, 2.0 * z[0] * z[1] + b];
        z[0] * z[0] + z[1] * z[1] > radius * radius
    };
    let n = (1..=last).find(passes);
    n.map(|n| (n, z[0].hypot(z[1])))
}

/// The value of each pixel, from its column and row less those of the picture's middle.
pub fn draw<T>([width, height]: [u32; 2], value: impl Fn([f64; 2]) -> T) -> Vec<Vec<T>> {
    let from_middle = |k: u32, count: u32| f64::from(k) - f64::from(count - 1) / 2.0;
    let row =
        |y| (0..width).map(|x| value([from_middle(x, width), from_middle(y, height)])).collect();
    (0..height).map(row).collect()
}

pub fn csv<T: ToString>(rows: &[Vec<T>]) -> String {
    rows.iter()
        .map(|row| row.iter().map(T::to_string).collect::<Vec<_>>().join(",") + "\n")
        .collect()
}

/// The output of an audit, and its confirmed, wrong and undecided pixels and its glitches, which a
/// picture has none of. The checker has checked them.
#[track_caller]
pub fn audit(space: &Workspace, request: &str) -> (String, [u64; 4]) {
    let out = space.ok(&format!("mandelcert audit {request} -o a --force"));
    let counts = &space.verdict("a")["audit"];
    (
        out,
        ["confirmed", "wrong", "undecided", "glitch"].map(|key| counts[key].as_u64().unwrap_or(0)),
    )
}

/// A workspace that holds the files of `tests/audits`.
pub fn with_cases() -> Workspace {
    let space = Workspace::default();
    for entry in fs::read_dir(repository().join("tests/audits")).unwrap().map(Result::unwrap) {
        fs::copy(entry.path(), space.path(entry.file_name())).unwrap();
    }
    space
}

/// The entry of a pixel's sample once that is moved by so many pixels, by the textbook's loop.
pub fn true_entry(manifest: &Manifest, pixel: u32, [u, v]: [Rational; 2]) -> Entry {
    let (region, bailout) = (manifest.region.as_ref().unwrap(), manifest.bailout.as_ref().unwrap());
    let ([columns, rows], [width, height]) = (region.size.unwrap(), region.view.extent());
    let bits = 2 * width.denom().significant_bits() + 1200;
    let [a, b] = match &manifest.lattice {
        Some(lattice) => [&lattice.across, &lattice.down].map(|way| way.clone().map(|part| part.0)),
        None => [[width / columns, 0.into()], [0.into(), -height / rows]],
    };
    let [i, j] = [
        u + pixel % columns - Rational::from((columns - 1, 2)),
        v + pixel / columns - Rational::from((rows - 1, 2)),
    ];
    let middle = |rect: &Rect| [&rect.re, &rect.im].map(|[a, b]| Rational::from(a + b) / 2u8);
    let fixed = |point: [Rational; 2]| point.map(|x| (x << bits).round().into_numer_denom().0);
    let sample = fixed(
        [0, 1].map(|k| middle(&region.view)[k].clone() + i.clone() * &a[k] + j.clone() * &b[k]),
    );
    let zero = [Integer::ZERO; 2];
    let power = |c, degree: u32| {
        [vec![c], vec![zero.clone(); degree as usize - 1], vec![fixed([1.into(), 0.into()])]]
            .concat()
    };
    let (fold, mut z, coefficients) = match &manifest.subject {
        Subject::Mandelbrot => (Fold::Identity, zero.clone(), power(sample, 2)),
        Subject::Rational(_) => panic!("a rational map has no escape times"),
        Subject::Julia(julia) => {
            (Fold::Identity, sample, julia.coefficients.iter().map(middle).map(fixed).collect())
        }
        Subject::Family(family) => match &family.c {
            Some(c) => (family.fold, sample, power(fixed(middle(c)), family.degree)),
            None => (family.fold, zero.clone(), power(sample, family.degree)),
        },
    };
    let bound = bailout.escape_radius.0.clone().square() << (2 * bits);
    let passes = |_: &u32| {
        let [x, y] = match (fold, z.clone()) {
            (Fold::Identity, parts) => parts,
            (Fold::Conjugate, [x, y]) => [x, -y],
            (Fold::Absolute, parts) => parts.map(Integer::abs),
        };
        z = coefficients.iter().rfold(zero.clone(), |[u, v], [a, b]| {
            [((u.clone() * &x - &v * &y) >> bits) + a, ((u * &y + v * &x) >> bits) + b]
        });
        z[0].clone().square() + z[1].clone().square() > bound
    };
    (1..=bailout.iterations).find(passes).map_or(0, |n| n as Entry)
}
