//! Two to eight words give GMP's answer exactly when it fits, and `Overflow` otherwise.
//!
//! `MANDELCERT_CASES` scales the number of cases.

#![cfg(test)]
#![allow(clippy::arithmetic_side_effects, reason = "a test that overflows fails")]

use mandelcert_check::internal::{
    Fit, FourWords, Int, Integers, Meter, Outcome, Overflow, Stop, TwoWords, Words, exactly,
};
use quickcheck::{Arbitrary, Gen};
use rug::Integer;

/// Runs `test` on every width that a rule uses, with the number of its bits.
macro_rules! on_all {
    ($test:ident) => {{
        $test::<Words<2>>(128);
        $test::<Words<3>>(192);
        $test::<Words<4>>(256);
        $test::<Words<6>>(384);
        $test::<Words<8>>(512);
    }};
}

fn cases() -> u32 {
    std::env::var("MANDELCERT_CASES").map_or(3000, |n| n.parse().unwrap())
}

fn power(k: u32) -> Integer {
    Integer::from(1) << k
}

/// A number of `width` bits with its sign. Its words often carry, and it is often shorter.
fn number(source: &mut Gen, width: u32) -> Integer {
    let mut value = Integer::new();
    for _ in 0..width / 64 {
        let any = u64::arbitrary(source);
        let words = [0, 0, 1, u64::MAX, u64::MAX, u64::MAX - 1, 1 << 63, (1 << 63) - 1, any, any];
        let words = if bool::arbitrary(source) { &words[..] } else { &[any] };
        value = (value << 64) + source.choose(words).unwrap();
    }
    let shifts = [0, u32::arbitrary(source) % width, u32::arbitrary(source) % width / 64 * 64];
    value.keep_signed_bits(width) >> source.choose(&shifts).unwrap()
}

/// The numbers of `width` bits that lie within 1 of 2^k or -2^k, for the given k.
fn edges(width: u32, exponents: impl Iterator<Item = u32>) -> Vec<Integer> {
    let powers = exponents.flat_map(|k| [power(k), -power(k)]);
    let near = powers.flat_map(|x| [x.clone() - 1, x.clone(), x + 1]);
    near.filter(|x: &Integer| x.signed_bits() <= width).collect()
}

/// Those at the ends of words, with 0 and the least and the greatest number.
fn word_edges(width: u32) -> Vec<Integer> {
    edges(width, (0..width).filter(|k| [0, 63].contains(&(k % 64))))
}

fn shifts(width: u32) -> impl Iterator<Item = u32> {
    (0..=2 * width + 65).chain([1 << 16, 1 << 31, u32::MAX - 64, u32::MAX])
}

#[track_caller]
fn agrees<T: Int>(width: u32, words: Fit<T>, exact: Integer, case: impl std::fmt::Debug) {
    let expected = if exact.signed_bits() <= width { Ok(exact) } else { Err(Overflow) };
    assert_eq!(words.map(|x| x.big()), expected, "{case:?}");
}

fn check_one<T: Int>(width: u32, a: &Integer) {
    let x = T::fit(a).unwrap();
    assert_eq!((x.big(), format!("{x:?}")), (a.clone(), format!("{a:?}")));
    assert_eq!((x.bits(), x.index()), (a.significant_bits(), a.to_u64()), "{a}");
    agrees(width, x.abs(), a.clone().abs(), a);
    agrees(width, x.neg(), -a.clone(), a);
    assert_eq!(x.word().ok(), a.to_i64(), "{a}");
    if let Some(small) = a.to_i64() {
        assert_eq!(T::from(small), x);
    }
}

fn check_two<T: Int>(width: u32, a: &Integer, b: &Integer) {
    let (x, y) = (T::fit(a).unwrap(), T::fit(b).unwrap());
    assert_eq!((x.cmp(&y), x < y, x <= y, x == y), (a.cmp(b), a < b, a <= b, a == b), "{a} {b}");
    agrees(width, x.add(&y), a.clone() + b, (a, b));
    agrees(width, x.sub(&y), a.clone() - b, (a, b));
    agrees(width, x.times(&y), a.clone() * b, (a, b));
}

fn check_product<T: Int>(width: u32, a: &Integer, b: &Integer, p: u32) {
    let (x, y) = (T::fit(a).unwrap(), T::fit(b).unwrap());
    agrees(width, x.mul_down(&y, p), (a.clone() * b) >> p, (a, b, p));
    // Rounding up negates twice, so it hands over the least number too.
    let (up, least) = (-((-a.clone() * b) >> p), -power(width - 1));
    if *a == least || up == least {
        assert_eq!(x.mul_up(&y, p), Err(Overflow));
    } else {
        agrees(width, x.mul_up(&y, p), up, (a, b, p));
    }
}

#[test]
fn exactly_the_numbers_in_range_fit() {
    fn test<T: Int>(width: u32) {
        for a in edges(u32::MAX, 0..3 * width) {
            agrees(width, T::fit(&a), a.clone(), &a);
        }
    }
    on_all!(test);
}

#[test]
fn operations_agree_next_to_powers_of_two() {
    fn test<T: Int>(width: u32) {
        for a in edges(width, 0..width) {
            check_one::<T>(width, &a);
            for b in word_edges(width) {
                check_two::<T>(width, &a, &b);
                check_two::<T>(width, &b, &a);
            }
        }
    }
    on_all!(test);
}

#[test]
fn operations_agree_on_numbers_that_carry() {
    fn test<T: Int>(width: u32) {
        let source = &mut Gen::from_size_and_seed(64, 1);
        for _ in 0..10 * cases() {
            let (a, b) = (number(source, width), number(source, width));
            check_one::<T>(width, &a);
            check_two::<T>(width, &a, &b);
            // Equal but for one bit, so that every word gets to decide the order.
            let mut near = a.clone();
            near.toggle_bit(u32::arbitrary(source) % (width - 1));
            check_two::<T>(width, &a, &near);
            // At any precision, and at those where the product only just fits or does not.
            let least = (a.clone() * &b).signed_bits().saturating_sub(width);
            for p in [u32::arbitrary(source) % (2 * width), least, least.saturating_sub(1)] {
                check_product::<T>(width, &a, &b, p);
            }
        }
    }
    on_all!(test);
}

#[test]
fn shifts_agree_for_every_count() {
    fn test<T: Int>(width: u32) {
        let source = &mut Gen::from_size_and_seed(64, 2);
        let some = (0..cases() / 20).map(|_| number(source, width));
        for a in word_edges(width).into_iter().chain(some) {
            let x = T::fit(&a).unwrap();
            for k in shifts(width) {
                agrees(width, Ok(x.shr(k)), a.clone() >> k, (&a, k));
                // Past the width only 0 fits, however far it moves.
                agrees(width, x.shl(k), a.clone() << k.min(width), (&a, k));
            }
        }
    }
    on_all!(test);
}

#[test]
fn products_of_edges_agree_at_every_precision() {
    fn test<T: Int>(width: u32) {
        let edges = word_edges(width);
        for (i, a) in edges.iter().enumerate() {
            for b in &edges[i..] {
                shifts(width).for_each(|p| check_product::<T>(width, a, b, p));
            }
        }
    }
    on_all!(test);
}

#[test]
fn roots_agree_next_to_squares_and_elsewhere() {
    fn test<T: Int>(width: u32) {
        let source = &mut Gen::from_size_and_seed(64, 3);
        let some = (0..10 * cases()).map(|_| number(source, width).keep_bits(width / 2));
        let largest = power(width - 1).sqrt();
        let roots = edges(width, 0..width / 2).into_iter().chain(some).chain([largest]);
        let near = roots.flat_map(|root| [-1, 0, 1].map(|nudge| root.clone().square() + nudge));
        let mut all: Vec<Integer> = near.chain(edges(width, 0..width)).collect();
        all.extend((0..10 * cases()).map(|_| number(source, width)));
        for a in all.iter().filter(|a| a.signed_bits() <= width) {
            check_one::<T>(width, a);
            agrees(width, Ok(T::fit(a).unwrap().isqrt()), a.clone().abs().sqrt(), a);
        }
    }
    test::<TwoWords>(128);
    test::<FourWords>(256);
}

/// The widths on which a rule is run that needs 2^`needs`, with 0 for GMP, and the steps it pays.
fn ladder(integers: Integers, p: u32, needs: u32) -> (Vec<u32>, u64) {
    fn rule<T: Int>(needs: u32, tried: &mut Vec<u32>, meter: &mut Meter) -> Outcome<()> {
        let widths = [64, 128, 256];
        tried.push(widths.into_iter().find(|k| T::fit(&power(*k)).is_err()).unwrap_or(0));
        meter.spend(7)?;
        T::whole(1, needs)?;
        Err(Stop::Fails("only an overflow leads to the next kind"))
    }
    let (mut tried, meter) = (Vec::new(), &mut Meter { left: 100 });
    let outcome = exactly!(integers, p, meter, |T| rule::<T>(needs, &mut tried, meter));
    assert!(matches!(outcome, Err(Stop::Fails(_))));
    (tried, 100 - meter.left)
}

#[test]
fn a_rule_starts_on_the_first_kind_that_holds_its_precision() {
    for (p, width) in [(16, 64), (61, 64), (62, 128), (125, 128), (126, 256), (253, 256), (254, 0)]
    {
        assert_eq!(ladder(Integers::WordsFirst, p, p + 1), (vec![width], 7), "{p}");
        assert_eq!(ladder(Integers::GmpAlone, p, p + 1), (vec![0], 7), "{p}");
    }
}

#[test]
fn a_rule_climbs_while_it_overflows_and_pays_once() {
    assert_eq!(ladder(Integers::WordsFirst, 48, 63), (vec![64, 128], 7));
    assert_eq!(ladder(Integers::WordsFirst, 48, 127), (vec![64, 128, 256], 7));
    assert_eq!(ladder(Integers::WordsFirst, 48, 255), (vec![64, 128, 256, 0], 7));
}
