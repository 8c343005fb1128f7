//! The lower bound: hyperbolic components, largest first.

mod bulbs;
mod census;
pub mod centre;
mod islands;
pub mod scale;
pub mod witness;

use std::{collections::BTreeMap, fs, io::Write, path::Path, sync::Mutex};

use mandelcert_certs::{
    component::{Component, Components},
    hash,
};
use mandelcert_check::{
    Options,
    internal::{Tally, tally_components},
};
use num_complex::Complex64 as C;
use rug::Rational;
use serde::{Deserialize, Serialize};

use self::{
    census::Census,
    centre::{Centre, sort_distinct},
    scale::{GAP_EXPONENT, Scale},
    witness::component_witness,
};
use crate::{
    area::estimate::{ESTIMATE, part_count},
    bundle::{component_area, encode},
    error::{AtPath, Error, Result},
    numeric::{pow, powi},
};

/// Below this size doubles no longer resolve a component of high period.
const FINEST: f64 = 5e-9;

/// The components of at least this size with Im c >= 0, largest first.
pub fn largest_components(least_size: f64) -> Vec<Centre> {
    let found = Mutex::new(Vec::new());
    // A bulb's size is known only roughly until it is found.
    census::survey(Scale::of(0.7 * least_size), &[], &|| false, &|centre| {
        found.lock().unwrap_or_else(|poisoned| poisoned.into_inner()).push(centre);
    });
    let mut found = found.into_inner().unwrap_or_else(|poisoned| poisoned.into_inner());
    found.retain(|centre| centre.size >= least_size);
    sort_distinct(&mut found);
    found.sort_by(|a, b| b.size.total_cmp(&a.size));
    found
}

/// The centre of a stored witness, if it is that of a cardioid: a new search goes on from those.
pub fn island_of(witness: Component) -> Option<Centre> {
    let [re, im] =
        [witness.re, witness.im].map(|x| (Rational::from(x) >> witness.exponent).to_f64());
    let centre = Centre::measure(witness.period.min(1 << 24), C::new(re, im), FINEST);
    centre.filter(|x| x.period > 1 && x.skew > islands::LEAST_SKEW)
}

/// One part's work: the centres of a range of periods, in a file of the workshop.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct ComponentsJob {
    pub centres: String,
    count: usize,
    /// The least term of area that is worth proving.
    grain: f64,
}

/// Finds all components of the periods allowed, or else those that are worth `area` and all of at least
/// the `size`. Gives jobs with their steps.
pub fn plan(
    area: Option<f64>,
    size: Option<f64>,
    max_period: Option<u32>,
    known: &[Centre],
    workshop: &Path,
) -> Result<Vec<(ComponentsJob, f64)>> {
    let take = |scale: Scale| Census::take(scale, known, workshop.join("census.tmp"));
    let (mut census, mut grain) = match max_period {
        Some(max_period) => by_period(max_period, take)?,
        None => by_area(area.unwrap_or(0.0), take)?,
    };
    // A component is listed if its first term exceeds this.
    let mut least = if max_period.is_some() { -1.0 } else { grain };
    if let Some(size) = size.filter(|_| max_period.is_none()) {
        // No hit makes up for a large component that is missed, or for one of its terms.
        // A bulb's size is known only roughly until it is found.
        let scale = Scale { is_thorough: true, ..Scale::of(0.5 * size) };
        if scale.grain() < grain {
            census = take(scale)?;
        }
        let large = Scale::of(size).grain();
        (least, grain) = (least.min(0.999 * large), grain.min(large / 32.0));
    }
    let jobs = distribute(&census, grain, least, workshop)?;
    fs::remove_file(&census.file).at(&census.file)?;
    Ok(jobs)
}

fn by_area(area: f64, take: impl Fn(Scale) -> Result<Census>) -> Result<(Census, f64)> {
    let gap = ESTIMATE - area;
    let mut scale = Scale::for_gap(0.9 * gap);
    loop {
        let census = take(scale)?;
        // Bulbs are sought by a rough size, so the census is complete only above its scale.
        if let Some(grain) = census.grain_for(area).filter(|grain| *grain > 0.5 * scale.grain()) {
            return Ok((census, grain));
        }
        let found = census.area(scale.grain());
        scale.least_size *= pow(0.9 * gap / (ESTIMATE - found), 1.0 / GAP_EXPONENT).min(0.8);
        if scale.least_size < FINEST {
            return Err(Error::Unproved(format!("the components found add up to only {found:.7}")));
        }
    }
}

/// Goes to smaller sizes until they no longer matter in the eighth place.
fn by_period(max_period: u32, take: impl Fn(Scale) -> Result<Census>) -> Result<(Census, f64)> {
    // Few enough to take them all: the smallest of period p, near -2, has a size of about 16^-p.
    let all = powi(0.0625, max_period.min(64) as i32).max(1e-13);
    let (mut least_size, mut before) = (if max_period <= 11 { all } else { 1e-5 }, 0.0);
    loop {
        let census = take(Scale { max_period, ..Scale::of(least_size) })?;
        let found = census.area(0.0);
        if found - before < 2e-8 || least_size < 2e-7 || max_period <= 11 {
            return Ok((census, 1e-9 / powi(max_period.into(), 4).max(1e3)));
        }
        (least_size, before) = (least_size / 4.0, found);
    }
}

/// Sorts the census into files by period, each of about the same cost.
fn distribute(
    census: &Census,
    grain: f64,
    least: f64,
    workshop: &Path,
) -> Result<Vec<(ComponentsJob, f64)>> {
    let kept = |centre: &Centre| centre.terms()[0] > least;
    let mut costs = BTreeMap::<u32, u64>::new();
    census::read(&census.file, |centre| {
        let passes = if centre.terms()[1] > grain { 24 } else { 6 };
        let cost = u64::from(kept(&centre)) * (u64::from(centre.period) * passes + 300);
        *costs.entry(centre.period).or_default() += cost;
        Ok(())
    })?;
    let total = costs.values().sum::<u64>() as f64;
    let (mut jobs, mut job_of) = (Vec::<(ComponentsJob, f64)>::new(), BTreeMap::new());
    for (period, cost) in costs.into_iter().filter(|(_, cost)| *cost > 0) {
        if jobs.last().is_none_or(|(_, steps)| *steps >= total / part_count(total)) {
            let centres = format!("centres-{:05}.tmp", jobs.len());
            fs::File::create(workshop.join(&centres)).at(workshop)?;
            jobs.push((ComponentsJob { centres, count: 0, grain }, 0.0));
        }
        let last = jobs.len() - 1;
        jobs[last].1 += cost as f64;
        job_of.insert(period, last);
    }
    let mut buffers = vec![Vec::new(); jobs.len()];
    let flush = |job: &ComponentsJob, buffer: &mut Vec<u8>| {
        let path = workshop.join(&job.centres);
        let file = fs::File::options().append(true).open(&path);
        file.and_then(|mut file| file.write_all(&std::mem::take(buffer))).at(&path)
    };
    census::read(&census.file, |centre| {
        let Some(&index) = job_of.get(&centre.period).filter(|_| kept(&centre)) else {
            return Ok(());
        };
        jobs[index].0.count += 1;
        buffers[index].extend(census::record(&centre));
        if buffers[index].len() < 1 << 14 {
            Ok(())
        } else {
            flush(&jobs[index].0, &mut buffers[index])
        }
    })?;
    jobs.iter().zip(&mut buffers).try_for_each(|((job, _), buffer)| flush(job, buffer))?;
    Ok(jobs)
}

impl ComponentsJob {
    /// A hash of the centres in `folder`, whatever order the threads found them in. None if the file
    /// is missing or has the wrong length.
    pub fn fingerprint(&self, folder: &Path) -> Option<String> {
        let mut bytes = fs::read(folder.join(&self.centres)).ok()?;
        let (records, rest) = bytes.as_chunks_mut::<{ census::RECORD }>();
        if records.len() != self.count || !rest.is_empty() {
            return None;
        }
        records.sort_unstable();
        Some(hash(&bytes))
    }

    /// The part, and what the checker makes of it. None if no witness holds.
    pub fn run(
        &self,
        workshop: &Path,
        size: Option<&Rational>,
    ) -> Result<Option<(Components, Tally)>> {
        let (path, mut centres) = (workshop.join(&self.centres), Vec::new());
        census::read(&path, |centre| {
            centres.push(centre);
            Ok(())
        })?;
        if centres.len() != self.count {
            return Err(Error::about(&path, "is damaged: run the command again"));
        }
        sort_distinct(&mut centres);
        let mut witnesses: Vec<Component> =
            centres.iter().filter_map(|centre| component_witness(centre, self.grain)).collect();
        let edge = |x: &Component, side: i32| Rational::from(x.re.clone() + side) >> x.exponent;
        witnesses
            .dedup_by(|next, last| next.period == last.period && edge(next, -1) <= edge(last, 1));
        let checked = |witnesses: &[Component]| {
            let part = encode::components(witnesses);
            tally_components(&part, size, u64::MAX, &Options::default())
                .map(|tally| (part, tally))
                .ok()
        };
        Ok(checked(&witnesses).or_else(|| {
            witnesses.retain(|witness| component_area(witness).is_some());
            checked(&witnesses)
        }))
    }
}
