//! Mutants of the methods and entries of escape times, against plain orbits.

use mandelcert_certs::{
    Subject,
    claims::EscapeTimes,
    times::{Entry, Method},
};
use rug::{Integer, Rational};

use super::{Dice, run};
use crate::{
    escape_time::{centre, plain_entry},
    forgeries::{escape_times::steady, perturbation::edited},
    renderer::true_entry,
    vectors::named,
};

fn mutate(dice: &mut Dice, method: &mut Method) {
    let Method { words, tolerance, precision, parameter, length, start, lead } = method;
    match dice.below(6) {
        0 => *words = dice.pick(&[1, 2, 4]),
        1 => *tolerance = 14 + dice.below(10) as u32,
        2 => *length = dice.near((*length).into()) as u32,
        3 => *lead = dice.near((*lead).into()) as u32,
        4 => {
            let fewer = dice.below(100) as u32 % *precision;
            *precision -= fewer;
            parameter.iter_mut().chain(start).for_each(|x| x.0 >>= fewer);
        }
        _ => {
            let point = if dice.below(3) == 0 { start } else { parameter };
            let scale = Integer::from(1) << dice.below(*precision as usize / 2 + 1) as u32;
            point.iter_mut().for_each(|x| x.0 = dice.nudged(&x.0, &scale));
        }
    }
}

#[test]
fn perturbation() {
    let honest = ["times-plain", "times-deep", "times-julia", "times-wide"].map(named);
    run("perturbation", |dice| {
        let (mut forgery, mut kept) = (dice.pick(&honest), (0, 0));
        forgery.manifest.files.truncate(1);
        forgery.contents.truncate(1);
        forgery = edited(forgery, |method, entries| {
            (0..=dice.below(3)).for_each(|_| mutate(dice, method));
            kept = dice.pick(entries);
            kept.1 = (kept.1 + dice.pick(&[0, 0, 0, 0, 1, -1])).max(0);
            *entries = vec![kept];
        });
        let (pixel, entry): (u32, Entry) = kept;
        let manifest = &mut forgery.manifest;
        let (region, bailout) =
            (manifest.region.clone().unwrap(), manifest.bailout.clone().unwrap());
        let [width, height] = region.size.unwrap();
        let (escaped, survived) = (u64::from(entry > 0), u64::from(entry == 0));
        let unknown = u64::from(width * height) - 1;
        manifest.claims.escape_times = Some(EscapeTimes { escaped, survived, unknown });
        let julia = match &manifest.subject {
            Subject::Mandelbrot => None,
            Subject::Julia(_) => Some([Rational::new(), 1.into()]),
            Subject::Family(_) | Subject::Rational(_) => {
                panic!("the plain orbits here are those of z^2 + c")
            }
        };

        let answer = super::either(&forgery)?;
        let centre = centre(&region, pixel);
        assert_eq!(
            entry,
            plain_entry(julia, centre, bailout.iterations, &bailout.escape_radius.0, 1500)
        );
        answer
    });
}

/// Discs about the samples of each kind of map, with any precision. Points of their rims must agree.
#[test]
fn steady_pixels() {
    let honest = [
        "times-plain",
        "times-deep",
        "times-julia",
        "times-rotated",
        "times-ship",
        "times-tricorn",
        "times-polynomial",
    ]
    .map(named);
    run("steady", |dice| {
        let (mut forgery, mut kept) = (dice.pick(&honest), (0, 0));
        forgery.manifest.files.truncate(1);
        forgery.contents.truncate(1);
        forgery = edited(forgery, |method, entries| {
            (0..dice.below(2)).for_each(|_| mutate(dice, method));
            kept = dice.pick(entries);
            *entries = vec![kept];
        });
        let mut forgery =
            steady(forgery, &format!("{}/2^{}", 8 + dice.below(8), 3 + dice.below(10)));
        let ((pixel, entry), manifest) = (kept, &mut forgery.manifest);
        let (escaped, survived) = (u64::from(entry > 0), u64::from(entry == 0));
        manifest.claims.escape_times =
            Some(EscapeTimes { escaped, survived, unknown: manifest.pixel_count() - 1 });
        let answer = super::either(&forgery)?;
        let tolerance = &forgery.manifest.tolerance.as_ref().unwrap().0;
        for [x, y] in [[5, 0], [-5, 0], [0, 5], [0, -5], [3, 4], [-4, 3], [4, -3], [-3, -4]] {
            let shift = [x, y].map(|part| tolerance.clone() * part / 5);
            assert_eq!(entry, true_entry(&forgery.manifest, pixel, shift));
        }
        answer
    });
}
