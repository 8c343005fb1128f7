//! The orbit of a view's centre, in fixed point. It is computed only as far as it is followed.

use std::sync::OnceLock;

use mandelcert_check::internal::{Int, Integers, Outcome, exactly};

use super::{
    fixed_point::FixedPoint,
    float::{Float, FloatExp},
};
use crate::{
    error::{Error, Result},
    memory,
};

/// The steps of each stage. An orbit that outlasts the last starts on the reference again.
pub const STAGES: [usize; 3] = [1 << 16, 1 << 20, 1 << 24];
/// A point, and its share of the skips.
const BYTES_A_STEP: u64 = 60;

pub struct Reference {
    c: FixedPoint,
    steps: usize,
    first: Stage,
    later: [OnceLock<Result<Stage>>; 2],
}

/// The beginning of a reference.
pub struct Stage {
    pub number: usize,
    /// At least two.
    pub points: Vec<FloatExp>,
    /// An earlier point that is exactly the last one, so that the orbit goes on as it does from there.
    pub repeated: Option<usize>,
    /// The last point, unless it has escaped.
    last: Option<FixedPoint>,
}

impl Reference {
    pub fn of(c: &FixedPoint, iterations: u64) -> Reference {
        let zero = FixedPoint { re: 0.into(), im: 0.into(), precision: c.precision };
        Reference::starting_at(&zero, c, iterations)
    }

    pub fn starting_at(start: &FixedPoint, c: &FixedPoint, iterations: u64) -> Reference {
        let steps = iterations.clamp(1, STAGES[2] as u64) as usize;
        let first = Stage::after(&[start.to_float()], start, c, 0, steps);
        Reference { c: c.clone(), steps, first, later: Default::default() }
    }

    /// The first stage that has the point `index`, or else the last that there is.
    #[inline]
    pub fn reaching(&self, index: usize) -> &Stage {
        let mut stage = &self.first;
        while stage.points.len() <= index
            && let Some(next) = self.next(stage)
        {
            stage = next;
        }
        stage
    }

    #[cold]
    fn next(&self, stage: &Stage) -> Option<&Stage> {
        let last = stage.last.as_ref().filter(|_| stage.points.len() <= self.steps)?;
        let number = stage.number + 1;
        let compute = || {
            let steps = self.steps.min(STAGES[number]) as u64;
            memory::admit(format_args!("an orbit of {steps} iterations"), steps * BYTES_A_STEP)?;
            Ok(Stage::after(&stage.points, last, &self.c, number, self.steps))
        };
        self.later[stage.number].get_or_init(compute).as_ref().ok()
    }

    /// An error if the reference was cut short, so that what has followed it is not to be used.
    pub fn had_room(&self) -> Result<()> {
        let refusal = self.later.iter().find_map(|stage| stage.get()?.as_ref().err());
        refusal.map_or(Ok(()), |why| Err(Error::Input(why.to_string())))
    }
}

impl Stage {
    /// Stage `number` of a reference of so many steps, whose `known` points end with `z`.
    fn after(
        known: &[FloatExp],
        z: &FixedPoint,
        c: &FixedPoint,
        number: usize,
        steps: usize,
    ) -> Stage {
        exactly!(Integers::WordsFirst, c.precision, |T| Stage::over::<T>(
            known, z, c, number, steps
        ))
        .expect("GMP does not overflow")
    }

    fn over<T: Int>(
        known: &[FloatExp],
        z: &FixedPoint,
        c: &FixedPoint,
        number: usize,
        steps: usize,
    ) -> Outcome<Stage> {
        let (mut z, c) = (FixedPoint::<T>::fit(z)?, FixedPoint::<T>::fit(c)?);
        let steps = steps.min(STAGES[number]);
        let mut points = Vec::with_capacity(steps + 1);
        points.extend(known);
        let (half, mut halfway, mut period) = (steps / 2, None, None);
        for n in known.len()..=steps {
            z = z.square_plus(&c)?;
            let point = z.big().to_float();
            points.push(point);
            if !point.below(32.0.into()) {
                return Ok(Stage { number, points, repeated: None, last: None });
            }
            if n == half {
                halfway = Some(z.clone());
            } else if halfway.as_ref().is_some_and(|w| w.re == z.re && w.im == z.im) {
                period.get_or_insert(n - half);
            }
        }
        let repeated = period.map(|period| half + (steps - half) % period);
        Ok(Stage { number, points, repeated, last: Some(z.big()) })
    }
}
