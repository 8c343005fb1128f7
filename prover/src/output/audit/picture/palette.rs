//! Which colour of a picture stands for which basin. It is read off the pixels that are proved.

use std::{cmp::Reverse, collections::HashMap};

use mandelcert_check::internal::{Status, colour};

use crate::notation::colour::Paint;

/// A colour with less tint has no hue to speak of.
const LEAST_TINT: u8 = 16;
/// In degrees: the hues of a basin's shades lie so near to that of its colour, and mostly this near.
const SHADES: [f64; 2] = [30.0, 6.0];
/// How far a lossy format may move a channel.
const BLUR: u8 = 24;

/// The colour of each basin that has one, with its label. No two basins share one, so a picture cannot
/// excuse its own errors.
#[derive(Clone, Debug, Default)]
pub struct Palette {
    pub colours: Vec<(u8, Paint)>,
    /// Whether a colour that is only like one of these stands for its basin too.
    takes_shades: bool,
    is_lossy: bool,
}

impl Palette {
    /// That of a bundle's own pictures.
    pub fn ours(cycles: usize) -> Palette {
        let entry = |label| {
            let [r, g, b] = colour(Status::Inside(label));
            (label, Paint([r, g, b, u8::MAX]))
        };
        Palette { colours: (1..=u8::MAX).take(cycles).map(entry).collect(), ..Palette::default() }
    }

    /// Each basin takes its commonest colour, unless that is taken by one that has more of it.
    pub fn of(proved: impl Iterator<Item = (u8, Paint)>, is_lossy: bool) -> Palette {
        let mut counts = HashMap::<(u8, Paint), u64>::new();
        proved
            .filter(|(_, paint)| paint.is_opaque())
            .for_each(|pair| *counts.entry(pair).or_default() += 1);
        let mut counts = Vec::from_iter(counts);
        counts.sort_unstable_by_key(|(pair, count)| (Reverse(*count), *pair));
        let pick = |are_alike: &dyn Fn(Paint, Paint) -> bool| {
            let (mut colours, mut pixels) = (Vec::<(u8, Paint)>::new(), 0);
            for &((label, paint), count) in &counts {
                if colours.iter().all(|(other, taken)| *other != label && !are_alike(*taken, paint))
                {
                    colours.push((label, paint));
                    pixels += count;
                }
            }
            colours.sort_unstable();
            (colours, pixels)
        };
        // Flat colours may differ in brightness alone, where shaded ones must differ in hue.
        let (flat, covered) = pick(&|a, b| a == b);
        let is_flat = 4 * covered > 3 * counts.iter().map(|(_, count)| count).sum::<u64>();
        let shaded = || pick(&|a, b| a == b || gap(a, b).is_some_and(|gap| gap <= SHADES[1])).0;
        Palette { colours: if is_flat { flat } else { shaded() }, takes_shades: true, is_lossy }
    }

    /// A colour that is no basin's, or could be that of two, claims nothing.
    pub fn claim(&self, paint: Paint) -> Status {
        let nearest = |distance: &dyn Fn(Paint) -> Option<f64>, most: f64| {
            let distances =
                self.colours.iter().filter_map(|(label, x)| Some((distance(*x)?, *label)));
            let (least, label) = distances.clone().min_by(|a, b| a.0.total_cmp(&b.0))?;
            let mut others = distances.filter(|(_, other)| *other != label);
            (least <= most && others.all(|(distance, _)| distance > 2.0 * least + most / 10.0))
                .then_some(label)
        };
        let blur = if self.is_lossy { BLUR } else { 0 };
        let label = nearest(&|x| Some(x.distance(paint).into()), blur.into());
        let shade = || {
            nearest(
                &|x| gap(x, paint).filter(|_| self.takes_shades && paint.is_opaque()),
                SHADES[0],
            )
        };
        label.or_else(shade).map_or(Status::Unknown, Status::Inside)
    }
}

/// The angle between two hues, in degrees.
fn gap(a: Paint, b: Paint) -> Option<f64> {
    let hue = |paint: Paint| {
        let [r, g, b, _] = paint.0.map(f64::from);
        (paint.tint() >= LEAST_TINT)
            .then(|| libm::atan2(3f64.sqrt() * (g - b), 2.0 * r - g - b).to_degrees())
    };
    let gap = (hue(a)? - hue(b)?).abs();
    Some(gap.min(360.0 - gap))
}
