use mandelcert_certs::{Rect, Subject};
use mandelcert_check::internal::Samples;
use num_complex::Complex64;
use rug::{Integer, Rational};

use super::{
    palette::Palette,
    picture::{Preview, benchmark, centres},
    tracing,
};
use crate::{
    julia, notation,
    numeric::{FixedPoint, MEMBER, Orbits, midpoints, simd},
};

/// The tutorial's loop, with no shortcut.
fn reference(c: Option<Complex64>, point: Complex64, limit: u32) -> u32 {
    let bailout = c.map_or(4.0, |c| c.norm_sqr().max(4.0));
    let (start, c) = c.map_or((Complex64::ZERO, point), |c| (point, c));
    let orbit = std::iter::successors(Some(start), |z| Some(z * z + c));
    (0..=limit).zip(orbit).find(|(_, z)| z.norm_sqr() > bailout).map_or(MEMBER, |(n, _)| n)
}

fn preview(c: Option<&str>, view: &str, size: [u32; 2]) -> Preview {
    let view = notation::view(Some(view), size).unwrap().rect;
    let julia = |c| julia::subject(julia::quadratic(notation::complex(c).unwrap())).unwrap();
    let subject = c.map(julia).map_or(Subject::Mandelbrot, Subject::Julia);
    Preview { subject, samples: Samples::of(&view, size, None), limit: 200, trace_edges: false }
}

#[test]
fn the_orbit_of_a_quarter_has_the_tutorials_value() {
    let next = |z, _| simd::square_plus(pulp::Scalar, z, [0.25, 0.0]).0;
    let [re, im] = (0..255).fold([0.0; 2], next);
    assert_eq!((format!("{re:.15}").as_str(), im), ("0.496188090413988", 0.0));
}

#[test]
fn every_back_end_gives_the_reference_heights() {
    let point = |[x, y]: [usize; 2]| Complex64::new(x as f64 / 8.0 - 2.5, y as f64 / 16.0 - 1.25);
    let points: Vec<_> = tracing::pixels([41, 41]).map(point).collect();
    for (name, arch) in simd::available() {
        for c in [None, Some(Complex64::new(-0.12, 0.74)), Some((-3.0).into())] {
            for limit in [1, 5, 31, 32, 33, 1000] {
                let expected: Vec<_> = points.iter().map(|z| reference(c, *z, limit)).collect();
                let [bare, watched] = [false, true]
                    .map(|detect_cycles| Orbits { c, limit, detect_cycles }.follow(arch, &points));
                assert_eq!([&bare.heights, &watched.heights], [&expected; 2], "{name} {c:?}");
                let steps = expected.iter().map(|height| u64::from(limit.min(*height)));
                assert_eq!(bare.iterations, steps.sum::<u64>());
            }
        }
    }
}

#[test]
fn a_cycle_ends_an_orbit_early_but_not_the_benchmark() {
    let orbits = Orbits { c: None, limit: 1 << 30, detect_cycles: true };
    let points = [(0.0, 0.0), (-1.0, 0.1), (-0.12, 0.74), (-2.0, 0.0)];
    let found = orbits.follow(simd::arch(), &points.map(|(re, im)| Complex64::new(re, im)));
    assert!(found.heights == [MEMBER; 4] && found.iterations < 5000, "{found:?}");
    assert_eq!(benchmark(100_000), 7 << 14);
}

#[test]
fn mirrored_rows_are_those_that_orbits_give() {
    let cases = [
        (None, "-0.5 @ 3", [150, 131], true),
        (None, "-0.5+0.4i @ 3", [150, 150], true),
        (None, "-0.5-0.4i @ 3", [150, 150], true),
        (None, "-0.5+0.401i @ 3", [150, 150], false),
        (None, "-0.5+1.6i @ 3", [30, 30], false),
        (None, "-0.5-1.6i @ 3", [30, 30], false),
        (Some("-1"), "0.3 @ 3", [60, 60], true),
        (Some("-0.12+0.74i"), "0.1i @ 3", [60, 60], true),
        (Some("-0.12+0.74i"), "0.1 @ 3", [60, 60], false),
    ];
    for (c, view, size, mirrored) in cases {
        let preview = preview(c, view, size);
        assert_eq!(preview.mirror().is_some(), mirrored, "{view}");
        let re = centres(&preview.samples.view().re, size[0]);
        let im = centres(&preview.samples.view().im, size[1]);
        let c = preview.orbits().unwrap().c;
        let row =
            |y: f64| re.iter().map(move |x| reference(c, Complex64::new(*x, y), preview.limit));
        let expected: Vec<u32> = im.into_iter().rev().flat_map(row).collect();
        assert!(preview.heights().unwrap().heights == expected, "{view}");
    }
}

#[test]
fn tracing_saves_work_and_only_fills_in_members() {
    let plain = preview(None, "-0.5+0.01i @ 2.5", [256, 256]);
    let traced = Preview { trace_edges: true, ..plain.clone() }.heights().unwrap();
    let plain = plain.heights().unwrap();
    let changed: Vec<_> =
        traced.heights.iter().zip(&plain.heights).filter(|(a, b)| a != b).collect();
    assert!(changed.len() < 10 && changed.iter().all(|(filled, _)| **filled == MEMBER));
    assert!(traced.iterations * 2 < plain.iterations);
}

#[test]
fn palettes_follow_the_tutorial() {
    let gray = |palette: Palette, height, limit| palette.colours(&[1, limit], limit)(height)[0];
    assert_eq!([4, 5].map(|height| gray(Palette::Bands, height, 1000)), [0, 255]);
    assert_eq!([15, 10].map(|height| gray(Palette::Bands, height, 25)), [0, 255]);
    assert_eq!([1, 16, 17].map(|height| gray(Palette::Gray, height, 50)), [255, 15, 255]);
    assert_eq!([50, MEMBER].map(|height| gray(Palette::Plain, height, 50)), [255, 0]);
    assert_eq!([1, 50, MEMBER].map(|height| gray(Palette::Log, height, 50)), [8, 150, 0]);
}

#[test]
fn perturbation_begins_where_doubles_end() {
    assert!(!preview(None, "0.5i @ 2^-47", [16, 16]).is_deep());
    assert!(preview(None, "0.5i @ 2^-47", [17, 17]).is_deep());
}

#[test]
fn deep_heights_are_those_of_plain_orbits_in_many_bits() {
    let minibrot = "-0.743643887037158704752191506114774+0.131825904205311970493132056385139i";
    for (c, view, limit, bits) in [
        (None, "i @ 1e-400".to_owned(), 2000, 1600),
        (None, format!("{minibrot} @ 1e-20"), 20_000, 200),
        (None, "-1 @ 1e-30".to_owned(), 100, 200),
        (None, "100 @ 1e-30".to_owned(), 100, 200),
        (Some("i"), "-i @ 1e-400".to_owned(), 2000, 1600),
        (Some("i"), "0 @ 1e-200".to_owned(), 2000, 1600),
    ] {
        let preview = Preview { limit, ..preview(c, &view, [6, 4]) };
        let plain = |x: &Rational, y: &Rational| {
            let point = FixedPoint::centre_of(&Rect::point(x.clone(), y.clone()), bits);
            let (start, c) = match &c.map(|c| notation::complex(c).unwrap()) {
                Some(c) => (point, FixedPoint::centre_of(c, bits)),
                None => (FixedPoint::centre_of(&Rect::point(0, 0), bits), point),
            };
            let orbit = std::iter::successors(Some(start), |z| z.square_plus(&c).ok());
            let escaped = |z: &FixedPoint| z.norm() > Integer::from(4) << (2 * bits);
            (0..=limit).zip(orbit).find(|(_, z)| escaped(z)).map_or(MEMBER, |(n, _)| n)
        };
        let (re, im) =
            (midpoints(&preview.samples.view().re, 6), midpoints(&preview.samples.view().im, 4));
        let rows = im.iter().rev().flat_map(|y| re.iter().map(|x| plain(x, y)));
        assert_eq!(preview.heights().unwrap().heights, rows.collect::<Vec<_>>(), "{view}");
    }
}
