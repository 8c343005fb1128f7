//! A table, with all that its file, its program and the user say about its meaning.

use mandelcert_certs::times::{Entry, UNKNOWN};

use super::{
    jitter::Jitter,
    numbering::{Numbering, Rounding},
};
use crate::{
    error::{Error, Result},
    notation::counts::{Counts, INTERIOR, Program, SavedSettings},
    output::audit::layout::{Layout, Sample},
    setting::ROUND,
};

/// What the user says, which counts for more than what is known of the program.
pub struct Given {
    pub transposed: bool,
    pub leftward: bool,
    pub downward: Option<bool>,
    pub sample: Option<Sample>,
    pub offset: Option<i32>,
    pub interior: Option<f64>,
    pub rounding: Option<Rounding>,
}

pub struct Reading {
    /// Its values are whole, and its notes take in those of the reading.
    pub counts: Counts,
    pub layout: Layout,
    pub numbering: Numbering,
    pub(super) jitter: Option<Jitter>,
}

impl Reading {
    pub fn of(mut counts: Counts, given: &Given) -> Result<Reading> {
        let is_on = |key| counts.settings.as_ref().is_some_and(|settings| settings.is_on(key));
        let (downward, sample, offset, jitter) = match counts.program {
            Some(Program::KallesFraktaler) => {
                let jitter = counts.settings.as_ref().map(kalles_jitter).transpose()?.flatten();
                (!is_on("ImagPointsUp"), Sample::Kalles, 1, jitter)
            }
            Some(Program::Fraktaler3) => {
                let downward = is_on("transform.reflect") != is_on("transform.vertical_flip");
                (downward, Sample::Centre, 0, Some(Jitter::Fraktaler3))
            }
            Some(Program::Mandelcert | Program::Nameless) | None => {
                (false, Sample::Centre, 0, None)
            }
        };
        if is_on("ExponentialMap") {
            return Err(Error::Input(
                "the table is an exponential map, and fills no rectangle".into(),
            ));
        }
        let layout = Layout {
            transposed: given.transposed,
            flipped: [given.leftward, given.downward.unwrap_or(downward)],
            sample: given.sample.unwrap_or(sample),
        };
        let usual = if counts.program.is_some() { INTERIOR } else { 0.0 };
        let numbering = Numbering {
            offset: given.offset.unwrap_or(offset),
            interior: given.interior.unwrap_or(usual),
        };
        make_whole(&mut counts, numbering, given.rounding)?;

        let silent =
            counts.values.iter().filter(|value| numbering.entry(**value) == UNKNOWN).count();
        if silent > 0 {
            counts.notes.push(format!(
                "{silent} pixels claim nothing: they have no count, or one below the first step, \
                 or their program marked them as glitches"
            ));
        }
        if jitter.is_some() {
            counts.notes.push(
                "the program shifted each sample at random within about a pixel (jitter), and the \
                 proof is about the unshifted points: a pixel that is wrong there may be right at \
                 its own sample"
                    .into(),
            );
        }
        Ok(Reading { counts, layout, numbering, jitter })
    }

    /// The columns and rows of the picture.
    pub fn size(&self) -> [u32; 2] {
        self.layout.turn(self.counts.size)
    }

    pub fn value(&self, [column, row]: [u32; 2]) -> f64 {
        self.counts.values[row as usize * self.counts.size[0] as usize + column as usize]
    }

    /// The values in the order of the picture's pixels.
    pub fn values(&self) -> impl Iterator<Item = f64> {
        let size @ [width, height] = self.size();
        (0..width * height).map(move |k| self.value(self.layout.spot([k % width, k / width], size)))
    }

    /// What the table claims of each pixel, row by row from the top.
    pub fn entries(&self) -> Vec<Entry> {
        self.values().map(|value| self.numbering.entry(value)).collect()
    }

    /// How far the program moved a spot's sample, along the picture's axes in this layout.
    pub fn shift(&self, layout: Layout, spot: [u32; 2]) -> [f64; 2] {
        self.jitter.map_or([0.0; 2], |jitter| layout.shift(jitter.shift(spot, self.counts.size)))
    }

    /// The last step that the program looked at, where its file says.
    pub fn last_step(&self) -> Option<u64> {
        // Fraktaler 3 takes an orbit that escapes at its limit for one that does not.
        let unseen = u64::from(self.counts.program == Some(Program::Fraktaler3));
        self.counts.iterations.map(|limit| limit.saturating_sub(unseen).max(1))
    }
}

fn kalles_jitter(settings: &SavedSettings) -> Result<Option<Jitter>> {
    let number = |key: &str, usual: f64| {
        let parsed = settings.get(key).map_or(Some(usual), |text| text.parse().ok());
        let refusal = || Error::Input(format!("in the program's settings, {key} is not a number"));
        parsed.filter(|number| number.is_finite()).ok_or_else(refusal)
    };
    let (seed, scale) = (number("JitterSeed", 0.0)? as i64 as u32, number("JitterScale", 1.0)?);
    let is_gaussian = settings.is_on("JitterShape");
    Ok((seed != 0 && scale != 0.0).then_some(Jitter::Kalles { seed, scale, is_gaussian }))
}

fn make_whole(counts: &mut Counts, numbering: Numbering, rounding: Option<Rounding>) -> Result<()> {
    let width = counts.size[0] as usize;
    for (k, value) in counts.values.iter_mut().enumerate() {
        if value.is_finite() && value.fract() != 0.0 && !numbering.marks_interior(*value) {
            let refusal = || {
                Error::Input(format!(
                    "the table has {value} in column {}, row {}, which is no whole count: if its \
                     counts are smooth, pass {ROUND} down, up or nearest",
                    k % width,
                    k / width
                ))
            };
            *value = rounding.ok_or_else(refusal)?.apply(*value);
        }
    }
    Ok(())
}
