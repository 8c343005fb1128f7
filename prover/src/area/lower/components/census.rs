//! Finds every component down to a scale, and keeps them on disk so that memory stays flat.

use std::{
    collections::BTreeMap,
    fs,
    io::{BufReader, BufWriter, Read, Write},
    path::{Path, PathBuf},
    sync::Mutex,
};

use num_complex::Complex64 as C;
use rayon::prelude::*;

use super::{
    bulbs,
    centre::{Centre, sort_distinct},
    islands,
    scale::{Scale, Stop},
};
use crate::{
    error::{AtPath, Result},
    progress::Task,
};

pub const RECORD: usize = 40;

/// Areas are summed as integers, so that the order of discovery leaves no trace.
const UNIT: f64 = (1u128 << 100) as f64;

pub fn record(centre: &Centre) -> Vec<u8> {
    let fields = [centre.period.into(), centre.c.re, centre.c.im, centre.size, centre.skew];
    fields.map(f64::to_le_bytes).concat()
}

/// Visits the records of a file.
pub fn read(path: &Path, mut visit: impl FnMut(Centre) -> Result<()>) -> Result<()> {
    let file = fs::File::open(path).at(path)?;
    let count = file.metadata().at(path)?.len() / RECORD as u64;
    let (mut reader, mut bytes) = (BufReader::new(file), [0; RECORD]);
    for _ in 0..count {
        reader.read_exact(&mut bytes).at(path)?;
        let [period, re, im, size, skew] =
            std::array::from_fn(|k| f64::from_le_bytes(bytes.as_chunks().0[k]));
        visit(Centre { period: period as u32, c: C::new(re, im), size, skew })?;
    }
    Ok(())
}

/// Visits the islands that the hunt finds or that are known already, and all their bulbs.
pub fn survey(scale: Scale, known: &[Centre], stop: Stop, visit: &(impl Fn(Centre) + Sync)) {
    let mut roots = islands::hunt(scale, stop);
    roots.extend(known.iter().filter(|island| island.period <= scale.max_period));
    sort_distinct(&mut roots);
    roots.into_par_iter().for_each(|root| bulbs::family(root, scale, stop, visit));
}

pub struct Census {
    pub file: PathBuf,
    /// The area in the first two terms, by the leading bits of a term's value.
    areas: BTreeMap<u64, u128>,
}

/// The bits of a double that are dropped in `areas`, which leaves 128 classes to each doubling.
const CLASS: u32 = 45;

impl Census {
    pub fn take(scale: Scale, known: &[Centre], file: PathBuf) -> Result<Census> {
        let writer = BufWriter::new(fs::File::create(&file).at(&file)?);
        let state = Mutex::new((writer, BTreeMap::new(), Ok(())));
        let progress = Task::new("finding components", scale.expected_periods() as u64);
        let is_cancelled = || progress.proceed().is_err();
        survey(scale, known, &is_cancelled, &|centre| {
            let mut state = state.lock().unwrap_or_else(|poisoned| poisoned.into_inner());
            let (writer, areas, written) = &mut *state;
            for term in centre.terms() {
                let area = (term * centre.copies() * UNIT) as u128;
                *areas.entry(term.to_bits() >> CLASS).or_default() += area;
            }
            if written.is_ok() {
                *written = writer.write_all(&record(&centre));
            }
            progress.advance(centre.period.into());
        });
        progress.proceed()?;
        let (mut writer, areas, written) = state.into_inner().unwrap_or_else(|x| x.into_inner());
        written.and_then(|()| writer.flush()).at(&file)?;
        Ok(Census { file, areas })
    }

    /// The area in all terms above `grain`.
    pub fn area(&self, grain: f64) -> f64 {
        let above = self.areas.range(grain.to_bits() >> CLASS..);
        above.map(|(_, area)| area).sum::<u128>() as f64 / UNIT
    }

    /// The largest grain at which the terms above it add up to `area`.
    pub fn grain_for(&self, area: f64) -> Option<f64> {
        let mut sum = 0;
        let reached = self.areas.iter().rev().find(|(_, more)| {
            sum += **more;
            sum as f64 / UNIT >= area
        });
        reached.map(|(class, _)| f64::from_bits((class << CLASS) - 1))
    }
}
