//! `spec/hit.md`

use mandelcert::internal::{decimal, encode, hit_of, largest_components, shape_witness};
use mandelcert_certs::{
    Fraction, Rect, Region, Role, Subject, Tile,
    claims::SampledArea,
    component::Component,
    hit::{Hit, Hits},
    manifest::Hitting,
};
use mandelcert_check::{
    Kind, Limit, Options,
    internal::{
        Meter, component,
        hit::{Target, check, least_mean, witness},
        sample::point,
    },
};
use mandelcert_tests::{Forgery, exact};
use rug::Rational;

use super::{
    component::{cardioid, disc},
    escape_times::changed,
    exterior_disc::tile_at,
};

const OUTSIDE: &str = "hit: the point is not shown to lie in the shape";
const FOLLOW: &str = "sampled_area.lower: the claim does not follow";

/// Its shape is the disc about -1 of radius 1/4. At the size 0.3 it is small, and the cardioid is large.
fn basilica() -> Component {
    disc(2, "-1", "0", 44)
}

fn hitting(level: u32, size: &str) -> Hitting {
    Hitting { level, size: Fraction(exact(size)) }
}

fn target(hitting: &Hitting) -> Target {
    Target::of(hitting, &Options::default()).unwrap()
}

fn drawn(target: &Target, cell: Tile) -> [f64; 2] {
    let c = point::<i64>(&target.seed, cell, 57).unwrap();
    [c.x, c.y].map(|x| x as f64 / 2f64.powi(57))
}

/// Every cell whose point is in the basilica's disc, found with no help from the rule.
fn hits(hitting: &Hitting) -> Vec<Hit> {
    let (level, target, side) = (hitting.level, target(hitting), 1 << hitting.level);
    let cells = (0..side).flat_map(|x| (side / 2..side).map(move |y| Tile { level, x, y }));
    let mut cells = Vec::from_iter(cells.filter(|cell| {
        let [x, y] = drawn(&target, *cell);
        (x + 1.0).hypot(y) < 0.25
    }));
    cells.sort_by_key(|cell| cell.position());
    cells.into_iter().map(|cell| hit_of(cell, &basilica()).unwrap()).collect()
}

fn claiming(forged: Forgery, lower: &Rational) -> Forgery {
    let claim = SampledArea { lower: Some(decimal::down(lower, 10)), upper: None, error_bits: 128 };
    changed(forged, |x| x.manifest.claims.sampled_area = Some(claim))
}

fn bundle(hitting: Hitting, parts: &[&[Hit]]) -> Forgery {
    let empty =
        changed(Forgery::new(Subject::Mandelbrot, None), |x| x.manifest.hitting = Some(hitting));
    let all = parts.iter().fold(empty, |all, part| all.with_part(Role::Hits, &encode::hits(part)));
    claiming(all, &Rational::new())
}

fn coarse() -> Hitting {
    hitting(6, "0.3")
}

fn edited(edit: impl FnOnce(&mut Vec<Hit>)) -> Forgery {
    let mut hits = hits(&coarse());
    edit(&mut hits);
    bundle(coarse(), &[&hits])
}

fn one(hitting: Hitting, [re, im]: [&str; 2], witness: &Component) -> Forgery {
    let hit = hit_of(tile_at(hitting.level, re, im), witness).unwrap();
    bundle(hitting, &[&[hit]])
}

/// A true hit, whose offset is written with 65 bits.
fn too_wide() -> Forgery {
    let (hit, mut bits) = (hits(&coarse()).remove(0), encode::BitWriter::default());
    let gamma = |n: u32| (n, 2 * n.ilog2() + 1);
    let signed = |x: &rug::Integer| {
        let x = x.to_i64().unwrap();
        [(u32::from(x < 0), 1), ((x >> 32) as u32, 32), (x as u32, 32)]
    };
    let cell = [hit.cell.x, hit.cell.y].map(|k| (k as u32, 6));
    let numbers = [hit.period, 1, hit.halvings + 1, 65].map(gamma);
    for (value, width) in cell.into_iter().chain(numbers).chain(hit.offset.iter().flat_map(signed))
    {
        bits.unsigned(value, width);
    }
    bundle(coarse(), &[]).with_part(Role::Hits, &Hits { count: 1, bits: bits.finish() })
}

/// Enough hits to outweigh the margin, with these components listed.
fn listing(components: &[Component]) -> Forgery {
    let fine = hitting(8, "0.3");
    bundle(fine.clone(), &[&hits(&fine)])
        .with_part(Role::Components, &encode::components(components))
}

/// The bound of the page, where only the cardioid is large.
fn bound() -> Rational {
    let h = hits(&hitting(8, "0.3")).len() as u32;
    let large =
        super::component::bundle(&[&[cardioid()]]).check().unwrap().lower().unwrap().clone();
    large + Rational::from((2 * (h - (2 * 89 * h).isqrt() - 1), 64 * 64))
}

/// One forgery for each guard, with a name for its vector and the error.
pub fn each_guard() -> Vec<(&'static str, Forgery, &'static str)> {
    let (honest, all) = (|| edited(|_| ()), hits(&coarse()));
    let with = |hitting| changed(honest(), |x| x.manifest.hitting = hitting);
    // The best of many draws has hits that another draw lacks.
    let luckiest = (0..32).map(|k| hitting(6, &format!("0.3{k:02}"))).max_by_key(|x| hits(x).len());
    let finer = |hit: &Hit| hit_of(hit.cell.children()[0], &basilica()).unwrap();
    let after_the_level = Vec::from_iter(hits(&hitting(7, "0.3")).iter().map(finer));
    let view = Region { view: Rect::square(1), size: None };
    let no_side = |x: &mut Forgery| x.manifest.claims.sampled_area.as_mut().unwrap().lower = None;
    vec![
        (
            "hit-twice",
            edited(|hits| hits.insert(0, hits[0].clone())),
            "does not come strictly after",
        ),
        ("hit-out-of-order", edited(|hits| hits.swap(0, 1)), "does not come strictly after"),
        (
            "hit-in-two-parts",
            bundle(coarse(), &[&all[..3], &all[2..]]),
            "it overlaps an earlier part",
        ),
        (
            "hit-large",
            one(coarse(), ["0", "0"], &cardioid()),
            "the component is not shown to be small",
        ),
        (
            "hit-of-the-size",
            one(hitting(6, "0.25"), ["-1", "0"], &basilica()),
            "not shown to be small",
        ),
        ("hit-just-outside", one(hitting(26, "0.3"), ["-1.2500001", "0"], &basilica()), OUTSIDE),
        ("hit-past-the-cusp", one(hitting(24, "1"), ["0.251", "0"], &cardioid()), OUTSIDE),
        ("hit-lower-half", one(coarse(), ["-1", "-0.01"], &basilica()), "not in the upper half"),
        ("hit-size-changed", bundle(hitting(6, "0.4"), &[&hits(&luckiest.unwrap())]), OUTSIDE),
        ("hit-level-changed", bundle(hitting(8, "0.3"), &[&after_the_level]), OUTSIDE),
        ("hit-period", edited(|hits| hits[0].period = 4), "may return to 0 before the period"),
        ("hit-radius", edited(|hits| hits[0].halvings = u32::MAX - 1), "the radius is finer than"),
        ("hit-offset", too_wide(), "an offset is too long"),
        ("hit-level-1", with(Some(hitting(1, "0.3"))), "not within 2 to 32"),
        ("hit-level-33", with(Some(hitting(33, "0.3"))), "not within 2 to 32"),
        ("hit-size-0", with(Some(hitting(6, "0"))), "not a positive fraction"),
        ("hit-size-long", with(Some(hitting(6, "0.300000000000000000001"))), "of 64-bit numbers"),
        ("hit-no-hitting", with(None), "its role does not fit"),
        (
            "hit-no-file",
            changed(super::component::bundle(&[&[cardioid()]]), |x| {
                (x.manifest.format, x.manifest.hitting) = (3, Some(coarse()))
            }),
            "but no file of hits",
        ),
        ("hit-empty", bundle(coarse(), &[&[]]), "the part lists no hit"),
        (
            "hit-of-a-region",
            changed(honest(), |x| x.manifest.region = Some(view)),
            "its role does not fit",
        ),
        (
            "hit-in-version-2",
            changed(honest(), |x| x.manifest.format = 2),
            "format version 2 lacks",
        ),
        ("hit-no-side", changed(honest(), no_side), "sampled_area: the claim does not follow"),
        (
            "hit-claim-too-good",
            claiming(listing(&[cardioid()]), &(bound() + exact("0.0000000001"))),
            FOLLOW,
        ),
        (
            "hit-small-one-listed",
            claiming(listing(&[cardioid(), basilica()]), &(bound() + exact("0.19"))),
            FOLLOW,
        ),
        (
            "hit-as-a-theorem",
            listing(&[cardioid()]).claiming_area(Some(&decimal::down(&bound(), 10)), None),
            "area.lower: the claim does not",
        ),
    ]
}

#[test]
fn each_guard_has_its_forgery() {
    for (name, forgery, error) in each_guard() {
        println!("{name}");
        forgery.rejected(error);
    }
}

#[test]
fn the_honest_twins_give_the_bound_of_the_page() {
    for components in [vec![cardioid()], vec![cardioid(), basilica()]] {
        let honest = claiming(listing(&components), &bound());
        let verdict = honest.check().unwrap();
        assert_eq!((verdict.sampled_lower(), verdict.sampled_upper()), (Some(&bound()), None));
        assert!(verdict.lower().is_none() && honest.is_confirmed());
    }
    for honest in [
        one(hitting(26, "0.3"), ["-1.2499999", "0"], &basilica()),
        one(hitting(24, "1"), ["0.249", "0"], &cardioid()),
        one(hitting(32, "0.3"), ["-1.1", "0.1"], &basilica()),
        one(hitting(6, "0.2500001"), ["-1", "0"], &basilica()),
    ] {
        assert!(
            honest.check().unwrap().sampled_lower() == Some(&Rational::new())
                && honest.is_confirmed()
        );
    }
}

#[test]
fn a_component_that_is_shown_neither_large_nor_small_counts_for_nothing() {
    let large = |size| {
        let small = one(
            hitting(8, size),
            ["-0.12", "0.745"],
            &disc(3, "-0.12256116687665362", "0.74486176661974424", 44),
        );
        let verdict = small.with_part(Role::Components, &encode::components(&[basilica()])).check();
        verdict.unwrap().sampled_lower().unwrap().clone()
    };
    assert!(large("0.25") == 0 && large("0.2499999") > exact("0.196"));
}

#[test]
fn limits_are_met_before_any_work() {
    let options = Options::default().limit(Limit::Depth, 5);
    assert_eq!(edited(|_| ()).check_with(&options).unwrap_err().kind, Kind::Declined);
    let late = edited(|hits| (hits[0].period, hits[5].period) = (4, u32::MAX));
    assert_eq!(late.check().unwrap_err().kind, Kind::Declined);
}

/// The components are far smaller than the cells, so the hits vary as much as they ever can.
#[test]
fn with_a_small_l_the_bound_fails_no_more_often_than_the_page_says() {
    const DRAWS: u32 = 600;
    let mut centres = largest_components(4e-4);
    centres.retain(|centre| centre.size < 2e-3);
    let area: f64 = centres.iter().map(|x| x.terms().iter().sum::<f64>() * x.copies()).sum();
    let (level, side) = (9, 4.0 / 512.0);
    let mean = area / (2.0 * side * side);
    let witnesses = Vec::from_iter(centres.iter().map(|x| shape_witness(x, 1e-6).unwrap()));

    let draw = |k: u32| {
        let target =
            target(&Hitting { level, size: Fraction((1_000_000 + k, 400_000_000).into()) });
        let mut cells = std::collections::BTreeSet::new();
        for (centre, witness) in centres.iter().zip(&witnesses) {
            let reach = 1.6 * centre.size;
            let span =
                |t: f64| ((t - reach + 2.0) / side) as u64..=((t + reach + 2.0) / side) as u64;
            let near = span(centre.c.re)
                .flat_map(|x| span(centre.c.im).map(move |y| Tile { level, x, y }));
            for cell in near.filter(|cell| cell.y >= 256) {
                let ([x, y], meter) = (drawn(&target, cell), &mut Meter { left: u64::MAX });
                if (x - centre.c.re).hypot(y - centre.c.im) < reach
                    && check(&hit_of(cell, witness).unwrap(), &target, &Options::default(), meter)
                        .is_ok()
                {
                    cells.insert(cell.position());
                }
            }
        }
        cells.len() as u64
    };
    let counts = Vec::from_iter((0..DRAWS).map(draw));
    let share = |fails: &dyn Fn(u64) -> bool| {
        counts.iter().filter(|h| fails(**h)).count() as f64 / f64::from(DRAWS)
    };
    let found = counts.iter().sum::<u64>() as f64 / f64::from(DRAWS);
    assert!(
        mean > 20.0 && (found - mean).abs() < 4.0 * (mean / f64::from(DRAWS)).sqrt() + 0.005 * mean,
        "{found} {mean}"
    );
    for l in [1, 2, 3] {
        assert!(share(&|h| least_mean(h.into(), l) > mean) <= (-f64::from(l)).exp(), "{l}");
    }
    // With no margin the bound would fail too often.
    assert!(share(&|h| h as f64 > mean) > (-1f64).exp());
}

/// At 120 bits the weight is 64.
#[test]
fn the_steps_are_those_of_the_page() {
    let (options, mut meter) = (Options::default(), Meter { left: 1 << 20 });
    let hit = Hit { precision: 120, ..hits(&coarse()).remove(0) };
    check(&hit, &target(&coarse()), &options, &mut meter).unwrap();
    let (witness, mut alone) = (witness(&hit, &options).unwrap(), Meter { left: 1 << 20 });
    component::series(&witness, &options, &mut alone).unwrap();
    assert_eq!(alone.left - meter.left, 512 * 8 + 16 * 64);
}
