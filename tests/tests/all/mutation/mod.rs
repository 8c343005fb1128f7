//! Seeded mutants of honest witnesses, with matching hashes. Each is rejected, or what it proves
//! agrees with an independent test and with known areas. `Forgery::check` runs each on machine words
//! and on GMP, and asserts that they agree. The minimal checker gets each too. It must confirm those
//! that are valid, and any other that it confirms is held to the same tests.

mod boundary;
mod components;
mod cover;
mod oracle;
mod tiles;
mod times;
mod trees;

use mandelcert::internal::decimal;
use mandelcert_check::{Rejection, Verdict};
use mandelcert_tests::{Forgery, refreshing, repository};
use quickcheck::{Arbitrary, Gen};
use rug::{Integer, Rational};

/// For each rule.
const MUTANTS: u32 = 1000;

pub struct Dice(Gen);

impl Dice {
    fn below(&mut self, count: usize) -> usize {
        // The generator favours extreme numbers, which a multiplication spreads out again.
        let mixed = (u64::arbitrary(&mut self.0) ^ u64::arbitrary(&mut self.0).rotate_left(32))
            .wrapping_mul(0x9e37_79b9_7f4a_7c15);
        (mixed >> 32) as usize % count
    }

    fn pick<T: Clone>(&mut self, items: &[T]) -> T {
        items[self.below(items.len())].clone()
    }

    /// A neighbour, a multiple, a half, or a small number.
    fn near(&mut self, n: u64) -> u64 {
        let small = self.below(70) as u64;
        self.pick(&[n + 1, n.saturating_sub(1), n + 2, 2 * n, 3 * n, n / 2, small, 0])
    }

    /// Between -1 and 1, and as likely to be tiny as large.
    fn share(&mut self, halvings: usize) -> Rational {
        Rational::from((self.below(2001) as i32 - 1000, 1000)) >> self.below(halvings) as u32
    }

    fn nudged(&mut self, n: &Integer, scale: &Integer) -> Integer {
        (self.share(8) * scale).round().numer().clone() + n
    }
}

/// The fast checker's answer, within an `Ok` if either checker accepts the bundle.
fn either(forged: &Forgery) -> Result<Result<Verdict, Rejection>, Rejection> {
    let (answer, is_confirmed) = (forged.check(), forged.is_confirmed());
    assert!(is_confirmed || answer.is_err(), "the minimal checker refuses a valid bundle");
    if is_confirmed { Ok(answer) } else { answer.map(Ok) }
}

/// Asserts that neither checker derives a lower bound as great as this.
#[track_caller]
fn assert_lower_is_below(forged: &Forgery, answer: &Result<Verdict, Rejection>, bound: &Rational) {
    assert!(answer.iter().all(|verdict| verdict.lower().unwrap() < bound));
    assert!(!forged.clone().claiming_area(Some(&decimal::up(bound, 40)), None).is_confirmed());
}

/// Asserts that neither checker derives an upper bound as small as this.
#[track_caller]
fn assert_upper_is_above(forged: &Forgery, answer: &Result<Verdict, Rejection>, bound: &Rational) {
    assert!(answer.iter().all(|verdict| verdict.upper().unwrap() > bound));
    assert!(!forged.clone().claiming_area(None, Some(&decimal::down(bound, 40))).is_confirmed());
}

/// Runs a rule's mutants. `one` makes a mutant, checks it, and tests whatever it proves.
///
/// The answers are pinned too, since a released rule must go on deciding every witness as it did.
fn run(rule: &str, mut one: impl FnMut(&mut Dice) -> Result<Verdict, Rejection>) {
    let mut dice = Dice(Gen::from_size_and_seed(1, 7));
    let (mut accepted, mut answers) = (0, String::new());
    for _ in 0..MUTANTS {
        let answer = one(&mut dice);
        accepted += u32::from(answer.is_ok());
        answers += &format!(
            "{:?}\n",
            answer.map(|x| (x.lower().cloned(), x.upper().cloned())).map_err(|why| why.to_string())
        );
    }
    assert!((MUTANTS / 20..MUTANTS * 19 / 20).contains(&accepted), "{rule}: {accepted} accepted");
    let found = format!(
        "{accepted} of {MUTANTS} accepted, {}\n",
        mandelcert_certs::hash(answers.as_bytes())
    );
    let path = repository().join("tests/answers").join(rule);
    if refreshing() {
        std::fs::write(&path, &found).unwrap();
    }
    assert_eq!(
        found,
        std::fs::read_to_string(path).unwrap(),
        "{rule} decides its mutants differently"
    );
}
