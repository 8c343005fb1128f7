//! A table, with all that its file, its program and the user say about its meaning.

use mandelcert_certs::times::{self, UNKNOWN};
use mandelcert_check::internal::{Samples, Theirs};
use rayon::prelude::*;

use super::numbering::{Numbering, Rounding};
use crate::{
    bundle::encode,
    error::{Error, Result},
    memory,
    notation::{
        Jitter, Program, View,
        counts::{Counts, INTERIOR},
    },
    output::audit::layout::{Layout, Sample},
    setting::{MASK, OFFSET, ROUND},
};

/// The longest shift that a bundle can hold, in pixels.
const MOST_JITTER: f64 = 127.0;

/// What the user says, which counts for more than what is known of the program.
pub struct Given {
    pub transposed: bool,
    pub leftward: bool,
    pub downward: Option<bool>,
    pub sample: Option<Sample>,
    pub offset: Option<f64>,
    pub interior: Option<f64>,
    pub rounding: Option<Rounding>,
    pub mask: bool,
}

pub struct Reading {
    /// Its notes take in those of the reading.
    pub counts: Counts,
    /// What it says of sampling is about the table's own program.
    pub view: View,
    pub layout: Layout,
    pub numbering: Numbering,
}

impl Reading {
    pub fn of(mut counts: Counts, view: View, given: &Given) -> Result<Reading> {
        let layout = Layout {
            transposed: given.transposed,
            flipped: [
                given.leftward,
                given.downward.unwrap_or(counts.program.is_some() && view.is_downward),
            ],
            sample: given.sample.unwrap_or(Sample::of(counts.program)),
        };
        let is_mask = given.mask || counts.is_mask;
        if is_mask && (given.offset.is_some() || given.rounding.is_some()) {
            return Err(Error::Input(format!("a mask has no counts for {OFFSET} or {ROUND}")));
        }
        let usual = match counts.program {
            _ if is_mask => inside_of_mask(&counts, given.interior)?,
            None | Some(Program::Fractint) => 0.0,
            Some(_) => INTERIOR,
        };
        let from_0 = counts.program == Some(Program::KallesFraktaler) && !is_mask;
        let offset = given.offset.unwrap_or(u8::from(from_0).into());
        let rounding = given.rounding.or((offset.fract() != 0.0).then_some(Rounding::Down));
        let numbering =
            Numbering { offset, rounding, interior: given.interior.unwrap_or(usual), is_mask };

        let silent =
            counts.values.par_iter().filter(|value| numbering.entry(**value) == UNKNOWN).count();
        if silent > 0 {
            counts.notes.push(format!(
                "{silent} pixels claim nothing: they have no count, or one below the first step, \
                 or their program marked them as glitches"
            ));
        }
        match view.sampling.jitter {
            Some(Jitter::Unrecorded(_)) => {
                let why = "the program moved each sample at random (jitter), and its files do not say where";
                return Err(Error::Input(format!("{why}: draw it again with its jitter off")));
            }
            Some(jitter) if jitter.most() > MOST_JITTER => {
                return Err(Error::Input(format!("the program's jitter is past the limit of {MOST_JITTER} pixels")));
            }
            Some(_) => counts.notes.push("the program moved each sample at random (jitter), and the proof is about the moved points".into()),
            None => (),
        }
        Ok(Reading { counts, view, layout, numbering })
    }

    /// Refuses smooth counts that nobody has said how to round. `hint` may say how.
    pub fn admit_values(&self, hint: impl FnOnce() -> Option<String>) -> Result<()> {
        let is_smooth = |value: &f64| {
            value.is_finite() && value.fract() != 0.0 && !self.numbering.marks_interior(*value)
        };
        let first = self
            .numbering
            .rounding
            .is_none()
            .then(|| self.counts.values.iter().position(is_smooth));
        let Some(k) = first.flatten() else { return Ok(()) };
        let hint = hint().map_or(String::new(), |hint| format!("\nhint: {hint}"));
        Err(Error::Input(format!(
            "{}, which is no whole count: if its counts are smooth, pass {ROUND} down, up or nearest{hint}",
            has(&self.counts, k)
        )))
    }

    /// The columns and rows of the picture.
    pub fn size(&self) -> [u32; 2] {
        self.layout.turn(self.counts.size)
    }

    pub fn value(&self, [column, row]: [u32; 2]) -> f64 {
        self.counts.values[row as usize * self.counts.size[0] as usize + column as usize]
    }

    /// The spots of a row of the picture.
    fn spots(&self, row: u32) -> impl Iterator<Item = [u32; 2]> {
        let size = self.size();
        (0..size[0]).map(move |column| self.layout.spot([column, row], size))
    }

    /// What the table claims of each pixel, row by row from the top.
    pub fn theirs(&self) -> Theirs {
        let [width, height] = self.size();
        let mut entries = vec![UNKNOWN; self.counts.values.len()];
        entries.par_chunks_mut(width as usize).zip(0..height).for_each(|(line, row)| {
            line.iter_mut()
                .zip(self.spots(row))
                .for_each(|(entry, spot)| *entry = self.numbering.entry(self.value(spot)));
        });
        Theirs { entries, is_mask: self.numbering.is_mask }
    }

    /// The points at which the program took its values.
    pub fn samples(&self) -> Result<Samples> {
        let mut samples = self.layout.samples(&self.view, self.size());
        if self.view.sampling.jitter.is_some() {
            memory::admit_pixels("the jitter", samples.size, 4 * times::Jitter::BYTES as u64)?;
            let row =
                |row| encode::jitter(self.spots(row).map(|spot| self.shift(self.layout, spot)));
            let bytes = (0..samples.size[1]).into_par_iter().map(row).collect::<Vec<_>>().concat();
            samples.jitter = Some(
                times::Jitter::of(bytes, samples.count())
                    .map_err(|why| Error::System(why.0.into()))?,
            );
        }
        Ok(samples)
    }

    /// How far the program moved a spot's sample, along the picture's axes in this layout.
    pub fn shift(&self, layout: Layout, spot: [u32; 2]) -> [f64; 2] {
        self.view
            .sampling
            .jitter
            .map_or([0.0; 2], |jitter| layout.shift(jitter.shift(spot, self.counts.size)))
    }

    /// The last step that the program looked at, where its file says.
    pub fn last_step(&self) -> Option<u64> {
        // These take an orbit that escapes at their limit for one that does not.
        let unseen =
            matches!(self.counts.program, Some(Program::Fraktaler3 | Program::RustFractal));
        self.counts.iterations.map(|limit| limit.saturating_sub(unseen.into()).max(1))
    }
}

fn has(counts: &Counts, k: usize) -> String {
    let width = counts.size[0] as usize;
    format!("the table has {} in column {}, row {}", counts.values[k], k % width, k / width)
}

/// The value beside 0, which is 1 or the white of a picture. Refuses any third value.
fn inside_of_mask(counts: &Counts, given: Option<f64>) -> Result<f64> {
    let is_white = |value: &f64| [255.0, 65535.0].contains(value);
    let inside = given
        .filter(|value| *value != 0.0)
        .or(counts.values.iter().copied().find(is_white))
        .unwrap_or(1.0);
    match counts.values.iter().position(|value| ![0.0, inside].contains(value) && !value.is_nan()) {
        Some(k) => Err(Error::Input(format!(
            "{}, and with {MASK} it may have only 0 and {inside}",
            has(counts, k)
        ))),
        None => Ok(inside),
    }
}
