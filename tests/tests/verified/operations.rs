//! The operations and rules that are proved in Coq give the checker's integers, bit for bit.
//!
//! A case is a name and a list of integers, and so is its result, which is empty for "undefined".
//! `spec/coq/comparison/operations.ml` reads the same lists.

use std::{fs, process::Stdio};

use mandelcert_certs::{Julia, Rect, Subject, Tile, Witness, witness::Shape};
use mandelcert_check::{
    Options,
    internal::{
        Ball, ComplexBox, Enclosure, Fit, FourWords, Int, Interval, Meter, Overflow, Place, Scaled,
        Scope, Series, Square, ThinBall, TwoWords, apply, escape_radius, weight,
    },
};
use mandelcert_tests::{Run, Workspace};
use quickcheck::{Arbitrary, Gen};
use rug::{Integer, Rational};

use crate::built;

const CASES: usize = 1000;
const MOST_STEPS: u64 = 200;

type Numbers = Vec<Integer>;

/// The extracted code's result for each case.
fn extracted(name: &str, cases: &[Numbers]) -> Vec<Numbers> {
    let line = |case: &Numbers| case.iter().map(|n| format!(" {n}")).collect::<String>();
    let text: String = cases.iter().map(|case| format!("{name}{}\n", line(case))).collect();
    let workspace = Workspace::default();
    fs::write(workspace.path("cases"), text).unwrap();
    let input = Stdio::from(fs::File::open(workspace.path("cases")).unwrap());
    let run = Run::of(built("test-operations").stdin(input));
    assert_eq!((run.code, run.out.lines().count()), (0, cases.len()), "{name}: {}", run.err);
    let numbers = |line: &str| line.split_whitespace().map(|n| n.parse().unwrap()).collect();
    run.out.lines().map(numbers).collect()
}

struct Random(Gen);

impl Random {
    fn seeded() -> Random {
        Random(Gen::from_size_and_seed(64, 19))
    }

    fn between(&mut self, least: i64, most: i64) -> i64 {
        least + i64::from(u32::arbitrary(&mut self.0) % 65521) % (most - least + 1)
    }

    /// Half are for one word. The others reach past four.
    fn precision(&mut self) -> i64 {
        if self.between(0, 1) == 0 { self.between(16, 60) } else { self.between(61, 300) }
    }

    /// Half have nearly `most` bits, and the others any number of them.
    fn natural(&mut self, most: i64) -> Integer {
        let least = self.between(0, 1) * (most - 3);
        let bits = self.between(least.max(0), most);
        (0..bits).fold(Integer::new(), |n, _| 2 * n + u8::from(bool::arbitrary(&mut self.0)))
    }

    fn signed(&mut self, most: i64) -> Integer {
        self.natural(most) * (2 * self.between(0, 1) - 1)
    }

    /// The precision, and then one operand for each letter.
    fn case(&mut self, operands: &str) -> Numbers {
        let p = if operands == "T" { self.precision().max(57) } else { self.precision() };
        let mut case = vec![p.into()];
        for operand in operands.chars() {
            match operand {
                'B' => case.extend([self.signed(p + 1), self.signed(p + 1), self.natural(p - 1)]),
                'I' => {
                    let lo = self.signed(p + 1);
                    case.extend([lo.clone(), lo + self.natural(p)]);
                }
                'T' => {
                    let s = 16 * self.between(0, (p - 57) / 16);
                    case.extend([(); 4].map(|()| self.signed(p + 1)));
                    case.extend([self.natural((p - 1 - s).min(60)), s.into()]);
                }
                'n' => case.push(self.natural(p + 2)),
                'k' => case.push(self.between(-24, 24).into()),
                'l' => case.push(self.between(0, 24).into()),
                _ => unreachable!(),
            }
        }
        case
    }
}

/// Takes the operands of a case in turn.
struct Operands<'a>(std::slice::Iter<'a, Integer>);

impl Operands<'_> {
    fn big(&mut self) -> Integer {
        self.0.next().unwrap().clone()
    }

    fn small<N: TryFrom<i64, Error: std::fmt::Debug>>(&mut self) -> N {
        self.big().to_i64().unwrap().try_into().unwrap()
    }

    fn int<T: Int>(&mut self) -> Fit<T> {
        T::fit(&self.big())
    }

    fn ball<T: Int>(&mut self) -> Fit<Ball<T>> {
        Ok(Ball { re: self.int()?, im: self.int()?, radius: self.int()? })
    }

    fn complex_box<T: Int>(&mut self) -> Fit<ComplexBox<T>> {
        let mut side = || Ok(Interval { lo: self.int()?, hi: self.int()? });
        Ok(ComplexBox { re: side()?, im: side()? })
    }

    fn scaled<T: Int>(&mut self) -> Fit<Scaled<T>> {
        Ok(Scaled { b: self.ball()?, s: self.small() })
    }

    /// Four numerators over this denominator.
    fn rect(&mut self, denominator: &Integer) -> Rect {
        let mut side = || [(); 2].map(|()| Rational::from((self.big(), denominator)));
        Rect { re: side(), im: side() }
    }
}

fn of_ball<T: Int>(ball: &Ball<T>) -> Numbers {
    vec![ball.re.big(), ball.im.big(), ball.radius.big()]
}

fn of_box<T: Int>(ComplexBox { re, im }: &ComplexBox<T>) -> Numbers {
    vec![re.lo.big(), re.hi.big(), im.lo.big(), im.hi.big()]
}

fn of_scaled<T: Int>(scaled: &Scaled<T>) -> Numbers {
    [of_ball(&scaled.b), vec![scaled.s.into()]].concat()
}

fn of_bool(holds: bool) -> Numbers {
    vec![holds.into()]
}

/// Each operation with its operands: B is a ball, I an interval, T a thin ball with a parameter, n a
/// natural number, k a shift and l a level.
const OPERATIONS: [(&str, &str); 35] = [
    ("enclose", "nII"),
    ("tile", "klnn"),
    ("box-add", "IIII"),
    ("box-mul", "IIII"),
    ("box-square", "II"),
    ("box-split", "II"),
    ("box-beyond", "IIn"),
    ("box-within", "IIn"),
    ("contains", "IIII"),
    ("around", "II"),
    ("bounding-box", "B"),
    ("ball-split", "B"),
    ("bits", "B"),
    ("below", "Bn"),
    ("max-abs", "B"),
    ("min-abs", "B"),
    ("rough-max-abs", "B"),
    ("nonzero", "B"),
    ("ball-beyond", "Bn"),
    ("ball-within", "Bn"),
    ("ball-add", "BB"),
    ("ball-sub", "BB"),
    ("scale", "Bk"),
    ("tight-square", "B"),
    ("rough-square", "B"),
    ("tight-mul", "BB"),
    ("rough-mul", "BB"),
    ("div", "BB"),
    ("rescale", "Bkk"),
    ("times-twice", "BkB"),
    ("plus-one", "Bk"),
    ("scaled-min-abs", "Bk"),
    ("quotient", "BkBk"),
    ("thin-step", "T"),
    ("series", "BBBBBBBBBB"),
];

fn by_the_checker<T: Int>(name: &str, case: &Numbers) -> Fit<Numbers> {
    let x = &mut Operands(case.iter());
    let p: u32 = x.small();
    Ok(match name {
        "enclose" => {
            let denominator = x.big() + 1;
            of_box(&ComplexBox::<T>::enclose(&x.rect(&denominator), p)?)
        }
        "tile" => {
            let (square, level) = (Square { radius_log2: x.small() }, x.small());
            let [column, row] = [(); 2].map(|()| x.big().keep_bits(level).to_u64().unwrap());
            let tile = Tile { level, x: column, y: row };
            match square.tile::<Integer>(tile, p) {
                Ok(_) => of_box(&square.tile::<T>(tile, p).or(Err(Overflow))?),
                Err(_) => Vec::new(),
            }
        }
        "box-add" => of_box(&x.complex_box::<T>()?.add(&x.complex_box()?)?),
        "box-mul" => of_box(&x.complex_box::<T>()?.mul(&x.complex_box()?, p)?),
        "box-square" => of_box(&x.complex_box::<T>()?.square(p)?),
        "box-split" => {
            let (middle, rest) = x.complex_box::<T>()?.split()?;
            [of_box(&middle), of_box(&rest)].concat()
        }
        "box-beyond" => of_bool(x.complex_box::<T>()?.certainly_beyond(&x.int()?, p)?),
        "box-within" => of_bool(x.complex_box::<T>()?.certainly_within(&x.int()?, p)?),
        "contains" => of_bool(x.complex_box::<T>()?.contains(&x.complex_box()?)),
        "around" => of_ball(&Ball::around(&x.complex_box::<T>()?)?),
        "bounding-box" => of_box(&x.ball::<T>()?.bounding_box()?),
        "ball-split" => {
            let (middle, rest) = x.ball::<T>()?.split()?;
            [of_ball(&middle), of_ball(&rest)].concat()
        }
        "bits" => vec![x.ball::<T>()?.bits().into()],
        "below" => of_bool(x.ball::<T>()?.is_below(&x.int()?)?),
        "max-abs" => vec![x.ball::<T>()?.max_abs(p)?.big()],
        "min-abs" => vec![x.ball::<T>()?.min_abs(p)?.big()],
        "rough-max-abs" => vec![x.ball::<T>()?.rough()?.max_abs()?.big()],
        "nonzero" => of_bool(x.ball::<T>()?.certainly_nonzero()?),
        "ball-beyond" => of_bool(x.ball::<T>()?.certainly_beyond(&x.int()?, p)?),
        "ball-within" => of_bool(x.ball::<T>()?.certainly_within(&x.int()?, p)?),
        "ball-add" => of_ball(&x.ball::<T>()?.add(&x.ball()?)?),
        "ball-sub" => of_ball(&x.ball::<T>()?.sub(&x.ball()?)?),
        "scale" => of_ball(&x.ball::<T>()?.scale(x.small())?),
        "tight-square" => of_ball(&x.ball::<T>()?.tight(p)?.square(p)?),
        "rough-square" => of_ball(&x.ball::<T>()?.rough()?.square(p)?),
        "tight-mul" => of_ball(&x.ball::<T>()?.tight(p)?.mul(&x.ball()?, p)?),
        "rough-mul" => of_ball(&x.ball::<T>()?.rough()?.mul(&x.ball()?, p)?),
        "div" => x.ball::<Integer>()?.div(&x.ball()?, p).as_ref().map(of_ball).unwrap_or_default(),
        "rescale" => {
            let (scaled, floor) = (x.scaled::<T>()?, x.small::<i64>());
            of_scaled(&scaled.rescale((floor % 2 == 0).then_some(floor), p)?)
        }
        "times-twice" => of_scaled(&x.scaled::<T>()?.times_twice(&x.ball()?.tight(p)?, p)?),
        "plus-one" => of_scaled(&x.scaled::<T>()?.plus_one(p)?),
        "scaled-min-abs" => vec![x.scaled::<Integer>()?.min_abs(p)?],
        "quotient" => {
            let quotient = Scaled::quotient(&x.ball()?, x.small(), &x.scaled()?, p);
            quotient.as_ref().map(of_ball).unwrap_or_default()
        }
        "thin-step" => thin_step::<T>(x, p)?,
        "series" => series::<T>(x, p)?,
        _ => unreachable!(),
    })
}

fn thin_step<T: Int>(x: &mut Operands, p: u32) -> Fit<Numbers> {
    let c = ThinBall::<T>::near(x.int()?, x.int()?);
    let z = ThinBall { x: x.int()?, y: x.int()?, r: x.small(), s: x.small() };
    let sizes = z.sizes(p)?;
    let mut result: Numbers = [sizes.u, sizes.v, sizes.t].map(Integer::from).into();
    if sizes.is_small() {
        let ThinBall { x, y, r, s } = z.square_plus(sizes, &c, p)?;
        result.extend([x.big(), y.big(), r.into(), s.into()]);
    }
    Ok(result)
}

/// For each j up to 4, the coefficients of t^j in 2 y m and in y^2 + m.
fn series<T: Int>(x: &mut Operands, p: u32) -> Fit<Numbers> {
    let balls = (0..10).map(|_| x.ball()).collect::<Fit<Vec<Ball<Integer>>>>()?;
    let mut result = Vec::new();
    for j in 0..5 {
        let (y, m) = balls.split_at(5);
        let [y, m] = [y, m].map(|terms| move || Series::<T>::padded(terms, j));
        let (mut product, mut square) = (m()?, y()?);
        product.multiply_by_twice(&y()?, p)?;
        square.square_and_add(&m()?, p)?;
        result.extend([of_ball(product.last()), of_ball(square.last())].concat());
    }
    Ok(result)
}

#[test]
#[ignore = "needs Coq"]
fn each_operation_agrees_on_words_and_on_gmp() {
    type Compute = fn(&str, &Numbers) -> Fit<Numbers>;
    let kinds: [(&str, Compute, usize); 4] = [
        ("one word", by_the_checker::<i64>, CASES / 4),
        ("two words", by_the_checker::<TwoWords>, CASES / 2),
        ("four words", by_the_checker::<FourWords>, CASES / 2),
        ("GMP", by_the_checker::<Integer>, CASES),
    ];
    let mut random = Random::seeded();
    for (name, operands) in OPERATIONS {
        let cases: Vec<Numbers> = (0..CASES).map(|_| random.case(operands)).collect();
        let expected = extracted(name, &cases);
        assert!(expected.iter().any(|result| *result != expected[0]), "{name} never varies");
        for (kind, compute, least) in kinds {
            let mut compared = 0;
            for (case, expected) in cases.iter().zip(&expected) {
                let Ok(found) = compute(name, case) else { continue };
                assert_eq!(&found, expected, "{name} on {kind}: {case:?}");
                compared += 1;
            }
            assert!(compared >= least, "{name} on {kind}: only {compared} cases fit");
        }
    }
}

/// The precision, a denominator, the tile, k for the radius 2^k, two counts, and the coefficients. With
/// none of those, the subject is M.
fn tile_case(random: &mut Random) -> Numbers {
    const DENOMINATOR: i64 = 3_000_000;
    let rect = |random: &mut Random, reach: i64, widest: i64| {
        let mut side = || {
            let lo = random.between(-reach, reach) * DENOMINATOR / 1000;
            [lo, lo + (random.between(0, widest) >> random.between(0, 12))]
        };
        [side(), side()].concat()
    };
    let whole = |n: i64| vec![n * DENOMINATOR, n * DENOMINATOR, 0, 0];
    let coefficients = match random.between(0, 3) {
        0 | 1 => Vec::new(),
        2 => [rect(random, 600, 9), whole(0), whole(1)].concat(),
        _ => [rect(random, 300, 9), rect(random, 300, 9), rect(random, 300, 9), whole(1)].concat(),
    };
    let from = random.between(0, 150);
    let counts = vec![random.between(0, 2), from, from + random.between(0, 12)];
    let start = vec![random.precision(), DENOMINATOR];
    let case = [start, rect(random, 900, 30_000), counts, coefficients].concat();
    case.into_iter().map(Integer::from).collect()
}

fn rule_by_the_checker(name: &str, case: &Numbers, options: &Options) -> Numbers {
    let x = &mut Operands(case.iter());
    let (precision, denominator) = (x.small(), x.big());
    let (tile, radius_log2, from, to) = (x.rect(&denominator), x.small(), x.small(), x.small());
    let coefficients: Vec<Rect> = (0..x.0.len() / 4).map(|_| x.rect(&denominator)).collect();
    let (is_m, is_cubic) = (coefficients.is_empty(), coefficients.len() == 4);
    let julia = Julia { coefficients, radius_log2, precision };
    let witness = match name {
        "escape-radius" => return of_bool(escape_radius::check(&julia, options).is_ok()),
        "escape-ball" => Witness::Escape { precision, shape: Shape::Ball },
        "escape-box" => Witness::Escape { precision, shape: Shape::Box },
        _ => Witness::BoxReturn { precision, from, to },
    };
    let subject = &if is_m { Subject::Mandelbrot } else { Subject::Julia(julia) };
    // Enough for more than the most steps: an image costs 3, or 32 for a cubic.
    let cost = if is_cubic { 40 } else { 4 };
    let meter = &mut Meter { left: cost * MOST_STEPS * weight(precision) };
    let found = apply(&witness, Place::Rect(&tile), Scope::new(subject, options), meter);
    match found {
        _ if name == "box-return" => of_bool(found.is_ok()),
        Ok(found) if found.count <= MOST_STEPS => vec![found.count.into(), found.exact.into()],
        _ => Vec::new(),
    }
}

#[test]
#[ignore = "needs Coq"]
fn each_rule_agrees_on_words_and_on_gmp() {
    let mut random = Random::seeded();
    let cases: Vec<Numbers> = (0..CASES / 2).map(|_| tile_case(&mut random)).collect();
    for name in ["escape-ball", "escape-box", "box-return", "escape-radius"] {
        let expected = extracted(name, &cases);
        let failed = expected.iter().filter(|result| result.is_empty() || **result == [0]).count();
        assert!((20..cases.len() - 20).contains(&failed), "{name} fails on {failed} cases");
        for options in [false, true].map(|big| Options::default().bignum(big)) {
            for (case, expected) in cases.iter().zip(&expected) {
                assert_eq!(
                    &rule_by_the_checker(name, case, &options),
                    expected,
                    "{name}: {case:?}"
                );
            }
        }
    }
}
