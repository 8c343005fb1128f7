//! The numbering, the escape radius and the limit under which some values agree best with their orbits.

use std::collections::{BTreeMap, BTreeSet};

use mandelcert_certs::times::{Entry, SURVIVED, UNKNOWN};

use super::numbering::{Numbering, Rounding};
use crate::numeric::{ln, powi};

/// Each flag must mend about so many probes, lest it fit chance.
const COST_OF_A_FLAG: usize = 2;
/// Smooth counts hardly depend on the radius, so any that is large serves.
const SMOOTH_RADIUS: f64 = 256.0;

/// A value of the table, and what floating point says of its orbit.
pub struct Probe {
    pub value: f64,
    /// The first iteration past 2, and the moduli from there on. There are none if it stays within.
    pub first: u32,
    pub moduli: Vec<f64>,
}

impl Probe {
    fn time(&self, radius: f64) -> Option<u64> {
        self.moduli
            .iter()
            .position(|size| *size > radius)
            .map(|later| u64::from(self.first) + later as u64)
    }

    /// |z_n|, or 2 before the first that is more.
    fn modulus(&self, n: f64) -> f64 {
        let later = n - f64::from(self.first);
        if later < 0.0 {
            2.0
        } else {
            self.moduli.get(later as usize).copied().unwrap_or(f64::INFINITY)
        }
    }
}

/// A way to read the values.
#[derive(Clone, Copy)]
pub struct Fit {
    pub numbering: Numbering,
    pub radius: f64,
    /// The last iteration, where that is not the audit's.
    pub last: Option<u64>,
}

impl Fit {
    pub fn changes(self, from: Fit) -> usize {
        let (a, b) = (self.numbering, from.numbering);
        let other_mark = a.interior.total_cmp(&b.interior).is_ne();
        let changed = [
            a.offset != b.offset,
            other_mark,
            a.is_mask != b.is_mask,
            self.radius != from.radius,
            self.last != from.last,
        ];
        changed.into_iter().filter(|is| *is).count()
    }
}

/// What the search knows beside its probes.
#[derive(Clone, Copy)]
pub struct Fitting {
    pub present: Fit,
    /// The audit's last iteration.
    pub iterations: u64,
    pub degree: f64,
    /// Of all the table's finite values: the least, the greatest, and the next greatest.
    pub extremes: [f64; 3],
    /// Whether the table's file has no mark of its own for the interior, and no limit.
    pub is_bare: bool,
}

impl Fitting {
    /// What the probe's value claims, and what its orbit gives.
    fn entries(&self, fit: Fit, probe: &Probe) -> [Entry; 2] {
        let mark = fit.numbering.last_step();
        let last = fit.last.unwrap_or(if mark == u64::MAX { self.iterations } else { mark });
        let theirs = fit.numbering.entry(probe.value);
        // A count beyond the limit is not judged, and is as good as any.
        let truth = probe.time(fit.radius).filter(|n| *n <= last || Ok(*n) == theirs.try_into());
        [theirs, truth.map_or(SURVIVED, |n| if fit.numbering.is_mask { 1 } else { n as Entry })]
    }

    pub fn misses(&self, fit: Fit, probes: &[Probe]) -> usize {
        let is_silent = |probe: &Probe, [theirs, truth]: [Entry; 2]| {
            probe.value.is_nan() && theirs == UNKNOWN && truth != SURVIVED
        };
        let misses = |probe: &&Probe| {
            let entries @ [theirs, truth] = self.entries(fit, probe);
            theirs != truth && !is_silent(probe, entries)
        };
        probes.iter().filter(misses).count()
    }

    pub fn cost(&self, fit: Fit, probes: &[Probe]) -> usize {
        self.misses(fit, probes) + COST_OF_A_FLAG * fit.changes(self.present)
    }

    /// Whether an audit that read the table so could still fail it.
    pub fn leaves_a_test(&self, fit: Fit, probes: &[Probe]) -> bool {
        let agreed = probes
            .iter()
            .map(|probe| self.entries(fit, probe))
            .filter(|[theirs, truth]| theirs == truth);
        let distinct = BTreeSet::from_iter(agreed.map(|[entry, _]| entry));
        distinct.len() > if fit.numbering.is_mask { 1 } else { 2 }
    }

    pub fn best(&self, probes: &[Probe]) -> Fit {
        let Fit { numbering, .. } = self.present;
        let mut fits = vec![self.present];
        for interior in self.marks(probes) {
            let marked = Fit { numbering: Numbering { interior, ..numbering }, ..self.present };
            let escaping = Vec::from_iter(probes.iter().filter(|x| {
                x.value.is_finite()
                    && !marked.numbering.marks_interior(x.value)
                    && !x.moduli.is_empty()
            }));
            fits.push(marked);
            match escaping.iter().any(|probe| probe.value.fract() != 0.0) {
                _ if numbering.is_mask => (),
                true => fits.extend(self.smooth(marked, &escaping)),
                false => fits.extend(whole(marked, &escaping)),
            }
        }
        if self.is_bare && self.extremes[..2] == [0.0, 1.0] {
            let mask =
                |interior| Numbering { offset: 0.0, rounding: None, interior, is_mask: true };
            fits.extend(
                [1.0, 0.0].map(|interior| Fit { numbering: mask(interior), ..self.present }),
            );
        }
        let ended = Vec::from_iter(fits.iter().filter_map(|fit| self.with_limit(*fit, probes)));
        fits.into_iter()
            .chain(ended)
            .min_by_key(|fit| self.cost(*fit, probes))
            .unwrap_or(self.present)
    }

    /// The values that may mark the interior. The greatest must look like a limit, since a renderer that
    /// fails gives many pixels one count too.
    fn marks(&self, probes: &[Probe]) -> Vec<f64> {
        let (present, [least, greatest, _]) = (self.present.numbering, self.extremes);
        if !self.is_bare || present.is_mask {
            return vec![present.interior];
        }
        let marked = || probes.iter().filter(|probe| probe.value == greatest);
        let are_members =
            2 * marked().filter(|probe| probe.moduli.is_empty()).count() > marked().count();
        let is_a_limit = are_members || greatest.fract() == 0.0 && is_round(greatest as u64);
        let others =
            [is_a_limit.then_some(greatest), (least <= 0.0).then_some(least), Some(f64::NAN)];
        [present.interior].into_iter().chain(others.into_iter().flatten()).collect()
    }

    /// Counts with fractions lie in bands of width 1, and the offset puts their edges on whole numbers.
    fn smooth(&self, fit: Fit, escaping: &[&Probe]) -> Vec<Fit> {
        let with = |radius: f64| {
            let gaps =
                escaping.iter().filter_map(|probe| Some(probe.time(radius)? as f64 - probe.value));
            let [least, greatest] = most_shared(gaps.map(|gap| [gap, gap + 1.0]))?;
            // The usual formulas take a logarithm of |z| or of its square, and then one to the degree.
            let logarithms =
                [ln(radius), ln(radius) / ln(2.0)].into_iter().flat_map(|log| [log, 2.0 * log]);
            let usual = logarithms.map(|log| ln(log) / ln(self.degree)).chain([0.0]);
            let mut usual = usual.map(|known| known + (least - known).round());
            let offset = usual
                .find(|x| (least - 1e-3..greatest + 1e-3).contains(x))
                .unwrap_or(least.midpoint(greatest));
            let numbering = Numbering {
                offset: (offset * 1e6).round() / 1e6,
                rounding: Some(Rounding::Down),
                ..fit.numbering
            };
            Some(Fit { numbering, radius, ..fit })
        };
        [fit.radius, SMOOTH_RADIUS].into_iter().filter_map(with).collect()
    }

    /// With the limit that parts the pixels that claim an escape from those that do not, if one looks like it.
    fn with_limit(&self, fit: Fit, probes: &[Probe]) -> Option<Fit> {
        if !self.is_bare || fit.numbering.last_step() != u64::MAX {
            return None;
        }
        let times = |is_marked: bool| {
            let side = probes
                .iter()
                .filter(move |probe| fit.numbering.marks_interior(probe.value) == is_marked);
            side.filter_map(move |probe| probe.time(fit.radius))
        };
        let least = match fit.numbering.is_mask {
            true => times(false).max()?,
            false => self.extremes[1..]
                .iter()
                .map(|value| fit.numbering.entry(*value))
                .max()
                .filter(|n| *n > 0)? as u64,
        };
        let end = times(true).filter(|n| *n > least).min().unwrap_or(4 * least);
        let roundest = roundest(least, end)?;
        let last = if fit.numbering.is_mask { roundest } else { least };
        (last != self.iterations).then_some(Fit { last: Some(last), ..fit })
    }
}

/// The commonest offset at the present radius, and the radius that each small offset suggests.
fn whole(fit: Fit, escaping: &[&Probe]) -> Vec<Fit> {
    let with = |offset: f64, radius: f64| Fit {
        numbering: Numbering { offset, ..fit.numbering },
        radius,
        ..fit
    };
    let mut offsets = BTreeMap::<i64, usize>::new();
    for probe in escaping {
        probe
            .time(fit.radius)
            .into_iter()
            .for_each(|n| *offsets.entry((n as f64 - probe.value) as i64).or_default() += 1);
    }
    let commonest = offsets
        .into_iter()
        .max_by_key(|(_, count)| *count)
        .map(|(offset, _)| with(offset as f64, fit.radius));
    let with_radius = |offset: f64| {
        let radii = escaping
            .iter()
            .map(|probe| [-1.0, 0.0].map(|k| probe.modulus(probe.value + offset + k)));
        Some(with(offset, simplest(most_shared(radii)?)?))
    };
    commonest
        .into_iter()
        .chain([fit.numbering.offset, 0.0, 1.0, 2.0, -1.0].into_iter().filter_map(with_radius))
        .collect()
}

/// The stretch that lies in the most of these, each from its first end up to but without its second.
fn most_shared(stretches: impl Iterator<Item = [f64; 2]>) -> Option<[f64; 2]> {
    let mut ends =
        Vec::from_iter(stretches.filter(|[a, b]| a < b).flat_map(|[a, b]| [(a, 1), (b, -1)]));
    ends.sort_by(|a, b| a.0.total_cmp(&b.0).then(a.1.cmp(&b.1)));
    let depths = ends.windows(2).scan(0, |depth, pair| {
        *depth += pair[0].1;
        Some((*depth, [pair[0].0, pair[1].0]))
    });
    depths.max_by_key(|(depth, _)| *depth).map(|(_, stretch)| stretch)
}

/// The radius in this stretch that a programmer would most likely have chosen, for |z| or for its square.
fn simplest([least, end]: [f64; 2]) -> Option<f64> {
    let with_digits = |from: f64, digits: i32| {
        let exponent = (ln(from) / ln(10.0)).floor() as i32 + 1 - digits;
        let unit = powi(10.0, exponent.abs());
        if exponent < 0 { (from * unit).ceil() / unit } else { (from / unit).ceil() * unit }
    };
    let usual =
        |from: f64| [with_digits(from, 1), powi(2.0, (ln(from) / ln(2.0) - 1e-12).ceil() as i32)];
    let roots = usual(least * least).map(|square| (square.sqrt() * 1e12).round() / 1e12);
    let longer = (2..8).map(|digits| with_digits(least, digits));
    let mut all = usual(least).into_iter().chain([625.0]).chain(roots).chain(longer);
    all.find(|radius| (least..end).contains(radius) && *radius < 1e30)
}

/// Whether a person may have chosen it as a limit.
fn is_round(n: u64) -> bool {
    let is_plain = |n: u64| {
        n.is_power_of_two()
            || n.is_multiple_of(10u64.pow(n.max(10).ilog10() - 1))
            || n.is_multiple_of(25)
    };
    (n.saturating_sub(1)..=n.saturating_add(1)).any(is_plain)
}

/// A round number from `least` up to but without `end`.
fn roundest(least: u64, end: u64) -> Option<u64> {
    let multiples =
        (0..=least.max(1).ilog10() + 1).rev().flat_map(|k| [10u64.pow(k) * 5, 10u64.pow(k)]);
    let mut all =
        multiples.map(|unit| least.next_multiple_of(unit)).chain([least.next_power_of_two()]);
    all.find(|n| *n < end && is_round(*n))
}
