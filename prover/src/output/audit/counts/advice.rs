//! Guesses at the flags under which a table would agree better with the truth. Nothing is proved.

use std::collections::BTreeMap;

use mandelcert_certs::{
    Rect,
    times::{Entry, SURVIVED, UNKNOWN},
};
use rayon::prelude::*;

use super::{
    findings::{entry_at, orbits},
    numbering::Numbering,
    reading::Reading,
};
use crate::{
    numeric::DeepOrbits,
    output::{
        audit::layout::{Layout, Sample},
        table::EscapeTable,
    },
    setting::{
        DOWNWARD, ESCAPE_RADIUS, INTERIOR, ITERATIONS, LEFTWARD, OFFSET, SAMPLE, TRANSPOSED, UPWARD,
    },
};

/// How many pixels another layout is tried on.
const PROBES: u32 = 256;

/// A value of the table, and the true entry of its point.
type Pair = (f64, Entry);

/// `view` gives the user's view for a picture of some size, since a transposed one has another.
pub fn advice(
    reading: &Reading,
    proved: EscapeTable,
    view: impl Fn([u32; 2]) -> Option<Rect>,
) -> Option<String> {
    let mut pairs: Vec<Pair> = reading.values().zip(proved.entries.iter().copied()).collect();
    pairs.retain(|(_, truth)| *truth != UNKNOWN);
    let (mut layout, mut flags) = (reading.layout, Vec::new());
    if agreement(&pairs, reading.numbering) == pairs.len() {
        return None;
    }
    if 100 * agreement(&pairs, best_numbering(&pairs, reading)) < 99 * pairs.len() {
        let (best, probes) = best_layout(reading, proved, view)?;
        if best != layout || reading.jitter.is_some() {
            (layout, pairs) = (best, probes);
        }
    }
    let numbering = best_numbering(&pairs, reading);
    name_changes(&mut flags, reading, layout, numbering);
    let mut agreeing = agreement(&pairs, numbering);
    if let Some((last, mended)) = earlier_end(&pairs, numbering, reading) {
        flags.push(format!("{ITERATIONS} {last}"));
        agreeing += mended;
    }
    let percent = 100 * agreeing / pairs.len();
    let doubt = format!("the view and {ESCAPE_RADIUS} may not be those of the program");
    match (flags.is_empty(), percent) {
        (true, 50..) => None,
        (true, _) => Some(format!("most pixels disagree: {doubt}")),
        (false, 90..) => {
            Some(format!("with {}, about {percent}% of the pixels would agree", flags.join(" ")))
        }
        (false, _) => Some(format!(
            "with {}, about {percent}% of the pixels would agree; {doubt}",
            flags.join(" ")
        )),
    }
}

fn name_changes(flags: &mut Vec<String>, reading: &Reading, layout: Layout, numbering: Numbering) {
    let before = reading.layout;
    for (was, is, [off, on]) in [
        (
            before.transposed,
            layout.transposed,
            [format!("no {}", TRANSPOSED), TRANSPOSED.to_string()],
        ),
        (before.flipped[0], layout.flipped[0], [format!("no {}", LEFTWARD), LEFTWARD.to_string()]),
        (before.flipped[1], layout.flipped[1], [UPWARD, DOWNWARD].map(|x| x.to_string())),
    ] {
        flags.extend((was != is).then_some(if is { on } else { off }));
    }
    if layout.sample != before.sample {
        flags.push(format!("{SAMPLE} {}", layout.sample.word()));
    }
    if numbering.offset != reading.numbering.offset {
        flags.push(format!("{OFFSET} {}", numbering.offset));
    }
    if numbering.interior.total_cmp(&reading.numbering.interior).is_ne() {
        flags.push(format!("{INTERIOR} {}", numbering.interior));
    }
}

fn agreement(pairs: &[Pair], numbering: Numbering) -> usize {
    let last = numbering.last_step();
    let agrees = |(value, truth): &&Pair| {
        let seen = if *truth as u64 > last { SURVIVED } else { *truth };
        numbering.entry(*value) == seen
    };
    pairs.iter().filter(agrees).count()
}

/// The commonest offset, and then the best mark of the interior, each only if it is clearly better.
fn best_numbering(pairs: &[Pair], reading: &Reading) -> Numbering {
    let mut best = reading.numbering;
    let values = || pairs.iter().map(|(value, _)| *value).filter(|value| value.is_finite());
    let mut offsets = BTreeMap::<i32, usize>::new();
    for (value, truth) in pairs.iter().filter(|(value, truth)| value.is_finite() && *truth > 0) {
        *offsets.entry((f64::from(*truth) - value) as i32).or_default() += 1;
    }
    let (present, all) =
        (offsets.get(&best.offset).copied().unwrap_or(0), offsets.values().sum::<usize>());
    if let Some((offset, count)) = offsets.into_iter().max_by_key(|(_, count)| *count)
        && count > 2 * present + 1
        && 4 * count > all
    {
        best.offset = offset;
    }
    if reading.counts.program.is_none() {
        let marks = [values().reduce(f64::max), values().reduce(f64::min), Some(f64::NAN)];
        for interior in marks.into_iter().flatten() {
            let other = Numbering { interior, ..best };
            if agreement(pairs, other) > agreement(pairs, best) {
                best = other;
            }
        }
    }
    best
}

/// The table's last step, if it seems to have ended before ours, and the pixels that this mends.
fn earlier_end(pairs: &[Pair], numbering: Numbering, reading: &Reading) -> Option<(Entry, usize)> {
    if reading.last_step().is_some() || numbering.last_step() != u64::MAX {
        return None;
    }
    let last =
        pairs.iter().map(|(value, _)| numbering.entry(*value)).max().filter(|last| *last > 0)?;
    let missed =
        pairs.iter().filter(|(value, truth)| numbering.marks_interior(*value) && *truth > 0);
    let (count, late) = (missed.clone().count(), missed.filter(|(_, truth)| *truth > last).count());
    (late > 1 && 10 * late >= 9 * count).then_some((last, late))
}

/// The layout that agrees best with orbits in floating point, and the pairs that it was tried on.
fn best_layout(
    reading: &Reading,
    proved: EscapeTable,
    view: impl Fn([u32; 2]) -> Option<Rect>,
) -> Option<(Layout, Vec<Pair>)> {
    let present = reading.layout;
    let mut tried = Vec::new();
    for transposed in [present.transposed, !present.transposed] {
        let size = Layout { transposed, ..present }.turn(reading.counts.size);
        let orbits = orbits(proved, &view(size)?, size)?;
        // The present layout comes first, and so wins a tie. A symmetric view has many.
        let [leftward, downward] = present.flipped;
        let flips = [
            [leftward, downward],
            [leftward, !downward],
            [!leftward, downward],
            [!leftward, !downward],
        ];
        let others = [Sample::Centre, Sample::Corner, Sample::Ends]
            .into_iter()
            .filter(|other| *other != present.sample);
        for sample in [present.sample].into_iter().chain(others) {
            for layout in flips.map(|flipped| Layout { transposed, flipped, sample }) {
                let pairs = probe(reading, layout, &orbits);
                orbits.had_room().ok()?;
                let misses = pairs.len() - agreement(&pairs, best_numbering(&pairs, reading));
                tried.push((misses, layout, pairs));
            }
        }
    }
    let least = tried.iter().map(|(misses, ..)| *misses).min()?;
    let is_clear = 3 * least + 4 < 2 * tried[0].0;
    tried
        .into_iter()
        .find(|(misses, ..)| !is_clear || *misses == least)
        .map(|(_, layout, pairs)| (layout, pairs))
}

fn probe(reading: &Reading, layout: Layout, orbits: &DeepOrbits) -> Vec<Pair> {
    let size = layout.turn(reading.counts.size);
    let samples = [0, 1].map(|k| layout.samples(k, size[k]).map(|length| length.to_f64()));
    let pair = |k: u32| {
        // Multiples of these irrationals spread evenly over a square.
        let shares =
            [0.754_877_666_246_692_7, 0.569_840_290_998_053_2].map(|x| (x * f64::from(k)).fract());
        let pixel = [0, 1].map(|k| (shares[k] * f64::from(size[k])) as u32);
        let spot = layout.spot(pixel, size);
        let shift = reading.shift(layout, spot);
        let place = [0, 1].map(|k| samples[k][0] + samples[k][1] * f64::from(pixel[k]) + shift[k]);
        (reading.value(spot), entry_at(orbits, place))
    };
    (0..PROBES).into_par_iter().map(pair).collect()
}
