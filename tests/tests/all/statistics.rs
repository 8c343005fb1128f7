//! The chance in `spec/sample.md`, tried with many seeds. The seeds are fixed, so the results are too.

use mandelcert::internal::Checked;
use mandelcert_certs::{Tile, sample::Seed};
use mandelcert_check::{
    Options,
    internal::{
        Meter, Patch, Status,
        sample::{self, Draw},
    },
};
use mandelcert_tests::Workspace;
use rug::Integer;

const LEVEL: u32 = 7;

fn seed(number: u32) -> Seed {
    Seed::of(LEVEL, [format!("{number:064}").as_str()])
}

/// Strata that the boundary cuts, with the least and the most share of M that proved tiles allow each.
fn cut_strata() -> Vec<(Tile, [f64; 2])> {
    let space = Workspace::default();
    space.ok("mandelcert mandelbrot --size 1024 -o m");
    let tiles = Checked::open(&space.path("m")).unwrap().derived.tiles.unwrap();
    let with_shares = |stratum: Tile| {
        let (mut inside, mut outside) = (0.0, 0.0);
        tiles.atlas.each(&Patch::of(stratum), |leaf, finding| {
            let share = leaf.area().min(stratum.area()) as f64 / stratum.area() as f64;
            match finding.map(|finding| finding.status) {
                Some(Status::Inside(_)) => inside += share,
                Some(Status::Outside) => outside += share,
                _ => (),
            }
        });
        (stratum, [inside, 1.0 - outside])
    };
    let upper_half = (64..128).flat_map(|y| (0..128).map(move |x| Tile { level: LEVEL, x, y }));
    let cut = |(_, [least, _]): &(Tile, [f64; 2])| *least > 0.1 && *least < 0.7;
    upper_half.map(with_shares).filter(cut).collect()
}

fn is_given_up(number: u32, stratum: Tile) -> bool {
    let draw = Draw { level: LEVEL, seed: seed(number) };
    sample::check(&draw, stratum, 1, &Options::default(), &mut Meter { left: 1500 }).is_err()
}

#[test]
fn the_bound_fails_no_more_often_than_it_says_and_a_cheat_would_show() {
    let (strata, seeds) = (cut_strata(), 400);
    let [least, most] =
        [0, 1].map(|side| strata.iter().map(|stratum| stratum.1[side]).sum::<f64>());
    assert!(strata.len() > 40, "{} {least} {most}", strata.len());
    let given_up: Vec<Vec<bool>> = (0..seeds)
        .map(|k| strata.iter().map(|(stratum, _)| is_given_up(k, *stratum)).collect())
        .collect();
    let honest: Vec<usize> = given_up.iter().map(|x| x.iter().filter(|x| **x).count()).collect();
    // This forger has four tries at each point, as if each precision drew it afresh.
    let best_of =
        |tries: &[Vec<bool>]| (0..strata.len()).filter(|k| tries.iter().all(|x| x[*k])).count();
    let cheating: Vec<usize> = given_up.chunks(4).map(best_of).collect();
    let failures = |counts: &[usize], l: u32, mean: f64| {
        let fails = |f: &&usize| sample::most_mean(&Integer::from(**f), l).to_f64() < mean;
        counts.iter().filter(fails).count() as f64 / counts.len() as f64
    };
    for l in [1, 2, 3] {
        let allowed = (-f64::from(l)).exp();
        assert!(failures(&honest, l, least) <= allowed, "{l}: {}", failures(&honest, l, least));
        assert!(failures(&cheating, l, least) > allowed, "{l}: {}", failures(&cheating, l, least));
    }

    // The count has the mean that the tiles prove, and the variance of independent points.
    let mean = honest.iter().sum::<usize>() as f64 / f64::from(seeds);
    // Tiles leave a band along the boundary unknown, and most of that is outside.
    assert!(least < mean && mean < (least + most) / 2.0, "{least} {mean} {most}");
    let variance =
        honest.iter().map(|f| (*f as f64 - mean).powi(2)).sum::<f64>() / f64::from(seeds);
    let share = |k: usize| given_up.iter().filter(|x| x[k]).count() as f64 / f64::from(seeds);
    let independent: f64 = (0..strata.len()).map(|k| share(k) * (1.0 - share(k))).sum();
    assert!((0.8..1.25).contains(&(variance / independent)), "{variance} {independent}");
}

/// U is the least whole number, or the next, past every mean that Chernoff's bound leaves possible.
#[test]
fn the_margin_is_that_of_chernoffs_bound() {
    for (f, l) in [0u32, 1, 7, 1000, 123_456_789].into_iter().flat_map(|f| [(f, 1u32), (f, 89)]) {
        let u = sample::most_mean(&Integer::from(f), l);
        let excluded = |mean: Integer| (mean.clone() - Integer::from(f)).square() > mean * 2u8 * l;
        assert!(u > f && excluded(u.clone()) && !excluded(u - 1), "{f} {l}");
    }
}

/// The point's two parts, in units of 2^-p from the corner of its stratum, and the units across a stratum.
fn within_its_stratum(number: u32, stratum: Tile, p: u32) -> ([Integer; 2], u32) {
    let (point, b) =
        (sample::point::<Integer>(&seed(number), stratum, p).unwrap(), p + 2 - stratum.level);
    let offset = |part: Integer, k: u64| part + (Integer::from(2) << p) - (Integer::from(k) << b);
    ([offset(point.x, stratum.x), offset(point.y, stratum.y)], b)
}

#[test]
fn points_are_uniform_in_their_strata_at_every_scale() {
    let count = 16_384;
    let stratum = |k: u32| Tile { level: LEVEL, x: (k % 16).into(), y: (64 + k / 16 % 16).into() };
    let points: Vec<_> = (0..count).map(|k| within_its_stratum(k / 256, stratum(k), 121)).collect();
    assert!(
        points.iter().all(|(parts, b)| parts.iter().all(|x| *x >= 0 && x.significant_bits() <= *b))
    );
    // Three digits of each part: the first, those across a piece of the stream, and the last.
    for skipped in [0, 30, 62, 113] {
        let mut bins = [0.0; 64];
        for (parts, b) in &points {
            let [x, y] = parts.clone().map(|part| (part >> (b - 3 - skipped)).mod_u(8));
            bins[(8 * x + y) as usize] += 1.0;
        }
        let expected = f64::from(count) / 64.0;
        let chi_squared: f64 = bins.iter().map(|seen| (seen - expected).powi(2) / expected).sum();
        // With 63 degrees of freedom, each end has a chance of about 1 in 10,000.
        assert!((28.0..115.0).contains(&chi_squared), "{skipped}: {chi_squared}");
    }
}

#[test]
fn a_higher_precision_refines_the_same_point() {
    for (number, level) in (0..56).zip(1..) {
        let stratum = Tile { level, x: (1 << level) / 3, y: (1 << level) - 1 };
        let (finest, _) = within_its_stratum(number, stratum, 1017);
        for p in [57, 121, 185, 249, 505] {
            assert_eq!(
                within_its_stratum(number, stratum, p).0,
                finest.clone().map(|x| x >> (1017 - p))
            );
        }
    }
}
