//! Notes for a picture that seems to be read by the wrong convention.

use std::collections::BTreeMap;

use mandelcert_check::internal::{ProvedCycle, Status};

use super::{
    claimed::Claimed,
    conventions::{Conventions, Stated, either},
    findings::{Findings, Kind},
    palette::Palette,
};
use crate::{
    notation::{colour::Paint, show},
    setting::{C, INSIDE, ITERATIONS, LEVEL, OUTSIDE, SHADED, VIEW},
};

/// Other conventions are tried on about so many pixels.
const SAMPLED: usize = 1 << 17;

/// What the colours alone show.
pub fn before_the_proof(claimed: &Claimed) -> Vec<String> {
    let Claimed { conventions, census, .. } = claimed;
    if conventions.palette.is_some() {
        return Vec::new();
    }
    let count = |status: Status| -> u64 {
        let claims = |(paint, _): &&(Paint, u64)| conventions.claim(*paint) == Some(status);
        census.iter().filter(claims).map(|(_, count)| count).sum()
    };
    let [inside, outside, silent] =
        [Status::Inside(0), Status::Outside, Status::Unknown].map(count);
    let (mut notes, colours) = (Vec::new(), claimed.colours());
    if conventions.inside.is_empty() {
        return vec![
            "the palette bands draws escaping pixels in black too, so black claims nothing here: \
             a preview in any other palette is audited in full"
                .into(),
        ];
    }
    if inside == 0 {
        notes.push(format!(
            "no pixel is {}, so none claims to be inside. If the inside has another colour, name \
             it with {INSIDE} COLOUR",
            either(&conventions.inside)
        ));
    }
    if claimed.is_blank() {
        notes.push(
            "a picture's colours test only inside against outside, so where the view is all outside a picture \
             of one colour passes as the right one does. An audit of the iteration counts tests every pixel"
                .into(),
        );
    }
    if silent > inside + outside {
        let all = inside + outside + silent;
        let is_clear = !census[0].0.is_opaque();
        let flag = match (is_clear, conventions.stated.names_colours()) {
            (true, _) => &format!(
                "A pixel that is not opaque is read only if named, as in {OUTSIDE} transparent"
            ),
            (false, true) => {
                &format!("Without {OUTSIDE}, every colour but the inside's claims outside")
            }
            (false, false) => &format!("If the grays are shades of the outside, pass {SHADED}"),
        };
        notes.push(format!("most pixels claim nothing: {silent} of {all}. {flag}"));
    } else if outside == 0 && !conventions.stated.outside.is_empty() {
        let named = either(&conventions.stated.outside);
        notes.push(format!("no pixel is {named}, so none claims to be outside"));
    }
    if !notes.is_empty() {
        notes.push(format!("the picture has {colours}"));
    }
    notes
}

/// The flags under which nearly all pixels would agree, or else what may have gone wrong.
pub fn after_the_proof(findings: &Findings) -> Option<String> {
    match findings.claimed.conventions.palette {
        Some(_) => about_basins(findings),
        None => better_flags(findings).or_else(|| other_cause(findings)),
    }
}

/// A note for each basin's colour, and one if many proved pixels have none of those.
pub fn about_the_palette(findings: &Findings, cycles: &[ProvedCycle]) -> Vec<String> {
    let Claimed { file, conventions, .. } = findings.claimed;
    let Some(palette) = &conventions.palette else { return Vec::new() };
    let entry = |(label, paint): &(u8, Paint)| {
        let cycle = show::cycle(&cycles[usize::from(*label) - 1]);
        format!("{} stands for basin {label} ({cycle})", file.name_of(*paint))
    };
    let pixels = findings.claimed.in_basins(findings.proved.iter().copied(), conventions.layout);
    let silent = pixels.filter(|(_, paint)| palette.claim(*paint) == Status::Unknown).count();
    let silent = (silent > 0).then(|| {
        format!("{silent} pixels that are proved to lie in a basin have the colour of none, and so claim nothing")
    });
    palette.colours.iter().map(entry).chain(silent).collect()
}

fn about_basins(findings: &Findings) -> Option<String> {
    let (claimed, old) = (findings.claimed, findings.claimed.conventions.stated.flags());
    let proved = findings.proved.iter().filter(|status| **status != Status::Unknown).count();
    if 20 * findings.count(Kind::WrongBasin) <= proved {
        return None;
    }
    let agreeing = |stated: Stated| {
        let layout = Conventions::of(&claimed.file, stated.clone(), false).ok()?.layout;
        let pixels = || claimed.in_basins(findings.proved.iter().copied(), layout);
        let palette = Palette::of(pixels(), claimed.file.is_lossy);
        let wrong = pixels().filter(
            |(label, paint)| matches!(palette.claim(*paint), Status::Inside(k) if k != *label),
        );
        Some(stated.flags()).filter(|_| 100 * wrong.count() <= proved)
    };
    Some(match layouts(claimed).into_iter().find_map(agreeing) {
        Some(new) if new.is_empty() => {
            format!("without {}, nearly all pixels would agree", old.join(" "))
        }
        Some(new) => format!("with just {}, nearly all pixels would agree", new.join(" ")),
        None => format!(
            "many pixels are wrong, and no other reading of the axes mends them. Check that the map is \
             the program's, that {VIEW} gives the picture's outer edges, and that it has no border or legend"
        ),
    })
}

/// For each colour, how many of its sampled pixels are proved inside, and how many outside.
struct Overlap(BTreeMap<Paint, [u64; 2]>);

/// How a convention fares on the sampled pixels that are proved inside, and on those outside.
#[derive(Default)]
struct Score {
    proved: [u64; 2],
    confirmed: [u64; 2],
    wrong: u64,
}

impl Overlap {
    fn of(findings: &Findings, conventions: &Conventions) -> Overlap {
        let (claimed, mut counts) = (findings.claimed, BTreeMap::<Paint, [u64; 2]>::new());
        let width = claimed.size[0] as usize;
        // A stride with no factor in common with the width visits every column.
        let is_coprime = |stride: &usize| {
            (2..=*stride).all(|k| !stride.is_multiple_of(k) || !width.is_multiple_of(k))
        };
        let stride = (findings.proved.len().div_ceil(SAMPLED)..).find(is_coprime).unwrap_or(1);
        for (index, proved) in findings.proved.iter().enumerate().step_by(stride) {
            let pixel = [index % width, index / width].map(|k| k as u32);
            if let Some(side) = side(*proved) {
                let paint = claimed.file.at(conventions.layout.spot(pixel, claimed.size));
                counts.entry(paint).or_default()[side] += 1;
            }
        }
        Overlap(counts)
    }

    fn commonest(&self, side: usize) -> Option<Paint> {
        let present = self.0.iter().filter(|(_, counts)| counts[side] > 0);
        present.max_by_key(|(_, counts)| counts[side]).map(|(paint, _)| *paint)
    }

    /// None if the convention would refuse a colour.
    fn score(&self, conventions: &Conventions) -> Option<Score> {
        let mut score = Score::default();
        for (paint, counts) in &self.0 {
            score.proved = [0, 1].map(|k| score.proved[k] + counts[k]);
            if let Some(side) = side(conventions.claim(*paint)?) {
                score.confirmed[side] += counts[side];
                score.wrong += counts[1 - side];
            }
        }
        Some(score)
    }
}

fn side(status: Status) -> Option<usize> {
    match status {
        Status::Inside(_) => Some(0),
        Status::Outside => Some(1),
        Status::Unknown => None,
    }
}

impl Score {
    fn all(&self) -> u64 {
        self.proved[0] + self.proved[1]
    }

    /// Wrong, or without a claim.
    fn missed(&self) -> u64 {
        self.all() - self.confirmed[0] - self.confirmed[1]
    }

    /// Whether it cures most of what ails `present`, and is good on each side.
    fn mends(&self, present: &Score) -> bool {
        let cures_wrong = present.wrong > 0 && 4 * self.wrong <= present.wrong;
        let cures_silence = 10 * present.missed() >= present.all()
            && 4 * self.missed() <= present.missed()
            && 50 * self.wrong <= self.all();
        let is_good = |k: usize| 4 * self.confirmed[k] >= 3 * self.proved[k];
        let is_better = self.missed() < present.missed();
        (cures_wrong || cures_silence) && is_better && is_good(0) && is_good(1)
    }
}

fn better_flags(findings: &Findings) -> Option<String> {
    let Claimed { file, conventions: present, .. } = findings.claimed;
    let present_score = Overlap::of(findings, present).score(present)?;
    if present_score.missed() == 0 || present.inside.is_empty() && present_score.wrong == 0 {
        return None;
    }
    let resolve = |stated: Stated| Conventions::of(file, stated, present.is_usually_downward).ok();
    let (old, mut candidates) = (present.stated.flags(), Vec::new());
    for turned in layouts(findings.claimed).into_iter().filter_map(resolve) {
        let overlap = Overlap::of(findings, &turned);
        for other in colourings(&turned.stated, &overlap).into_iter().filter_map(resolve) {
            let score = overlap.score(&other).filter(|score| score.mends(&present_score));
            candidates.extend(score.map(|score| (score, other.stated.flags())));
        }
    }
    let lacking = |these: &[String], those: &[String]| -> Vec<String> {
        these.iter().filter(|flag| !those.contains(flag)).cloned().collect()
    };
    let changes = |new: &[String]| [lacking(new, &old), lacking(&old, new)];
    let rank = |(score, new): &(Score, Vec<String>)| (score.missed(), changes(new).concat().len());
    let (score, new) = candidates.into_iter().min_by_key(rank)?;
    let phrases = ["with", "without"].into_iter().zip(changes(&new));
    let phrases = phrases.filter(|(_, flags)| !flags.is_empty());
    let phrases: Vec<_> =
        phrases.map(|(word, flags)| format!("{word} {}", flags.join(" "))).collect();
    let percent = 100 * (score.all() - score.missed()) / score.all();
    Some(format!("{}, about {percent}% of the proved pixels would agree", phrases.join(" and ")))
}

/// Every way to lay the file on the same grid, the plainest first.
fn layouts(claimed: &Claimed) -> Vec<Stated> {
    let Conventions { stated, layout, is_usually_downward, .. } = &claimed.conventions;
    let changes = if claimed.size[0] == claimed.size[1] { 0..8 } else { 0..4 };
    let change = |bits: u8| Stated {
        downward: match bits & 1 {
            0 => stated.downward,
            _ => Some(!layout.flipped[1]).filter(|downward| downward != is_usually_downward),
        },
        leftward: stated.leftward != (bits & 2 != 0),
        transposed: stated.transposed != (bits & 4 != 0),
        ..stated.clone()
    };
    changes.map(change).collect()
}

/// The same layout with other meanings for the colours, the plainest first.
fn colourings(stated: &Stated, overlap: &Overlap) -> Vec<Stated> {
    let Stated { downward, leftward, transposed, .. } = *stated;
    let plain = Stated { downward, leftward, transposed, ..Stated::default() };
    let mut all = vec![stated.clone()];
    for (white_inside, shaded) in [(false, false), (true, false), (false, true), (true, true)] {
        all.push(Stated { white_inside, shaded, ..plain.clone() });
    }
    if let (Some(inside), Some(outside)) = (overlap.commonest(0), overlap.commonest(1)) {
        all.push(Stated { inside: vec![inside], ..plain.clone() });
        all.push(Stated { inside: vec![inside], outside: vec![outside], ..plain });
    } else if let Some(inside) = overlap.commonest(0) {
        all.push(Stated { inside: vec![inside], ..plain });
    }
    all
}

fn other_cause(findings: &Findings) -> Option<String> {
    let proved = findings.proved.iter().filter(|status| **status != Status::Unknown).count();
    let [inside, outside] = [Kind::WronglyInside, Kind::WronglyOutside].map(|x| findings.count(x));
    let note = if 4 * proved < findings.proved.len() - findings.count(Kind::Boundary) {
        &format!(
            "most pixels are not proved either way, as they cannot be where they meet the boundary. A \
         larger {ITERATIONS} (for a Julia set, {LEVEL}) may prove more, and an audit of the \
         program's iteration counts judges every pixel"
        )
    } else if inside > 0 && outside == 0 && 2 * inside < proved {
        &format!(
            "every wrong pixel is drawn inside and does escape, as happens when a program's iteration \
         limit is too low. If a higher limit does not mend them, check the program's formula and {VIEW}"
        )
    } else if 20 * (inside + outside) > proved {
        &format!(
            "many pixels are wrong, and no other reading of the colours or the axes mends them. Check \
         that {VIEW} gives the picture's outer edges, that it has no border or legend, and for a \
         Julia set that {C} is its parameter"
        )
    } else {
        return None;
    };
    Some(note.into())
}
