//! Colours for escape steps, spread so that each covers about as many pixels as any other.

use std::collections::BTreeMap;

use mandelcert_check::internal::Colour;

use super::canvas::ramp;

/// From the first steps to the last. It has no black and no magenta, which mean other things.
const STOPS: [Colour; 13] = [
    [6, 10, 38],
    [12, 32, 84],
    [16, 72, 134],
    [30, 130, 176],
    [112, 196, 208],
    [232, 244, 232],
    [255, 214, 122],
    [240, 146, 48],
    [184, 62, 34],
    [88, 22, 44],
    [150, 58, 44],
    [246, 178, 76],
    [255, 250, 224],
];

pub struct Equalised {
    /// The picture's steps in rising order, each with its place along the colours, from 0 to 1.
    places: Vec<(u32, f64)>,
}

impl Equalised {
    /// Takes the step of each pixel that escapes.
    pub fn over(steps: impl Iterator<Item = u32>) -> Equalised {
        let mut counts = BTreeMap::<u32, usize>::new();
        steps.for_each(|step| *counts.entry(step).or_default() += 1);
        // By its pixels alone, each wide band of a shallow view would take many colours, and leave
        // none for the filaments. So no step weighs more than this.
        let heaviest = counts.values().sum::<usize>().div_ceil(64);
        let mut total = 0.0;
        let place = |(step, count): (u32, usize)| {
            let weight = count.min(heaviest) as f64;
            total += weight;
            (step, total - weight / 2.0)
        };
        let places: Vec<(u32, f64)> = counts.into_iter().map(place).collect();
        Equalised { places: places.into_iter().map(|(step, at)| (step, at / total)).collect() }
    }

    /// From 0 to 1, for a step of the picture.
    pub fn place(&self, step: u32) -> f64 {
        let index = self.places.partition_point(|(known, _)| *known < step);
        self.places.get(index).map_or(1.0, |(_, place)| *place)
    }

    pub fn colour(&self, step: u32) -> Colour {
        ramp(&STOPS, self.place(step))
    }

    /// For a step with a fraction. The colour has no jump as that grows.
    pub fn between(&self, step: f64) -> Colour {
        let index = self.places.partition_point(|(known, _)| f64::from(*known) < step);
        let place = match (index.checked_sub(1).map(|k| self.places[k]), self.places.get(index)) {
            (Some((a, from)), Some((b, to))) => {
                from + (to - from) * (step - f64::from(a)) / f64::from(b - a)
            }
            (Some((_, end)), None) | (None, Some(&(_, end))) => end,
            (None, None) => 0.0,
        };
        ramp(&STOPS, place)
    }

    /// Up to `count` steps whose colours are evenly spread, with the first and the last.
    pub fn landmarks(&self, count: u32) -> Vec<u32> {
        let step = |k: u32| {
            let wanted = f64::from(k) / f64::from(count - 1);
            let index = self.places.partition_point(|(_, place)| *place < wanted);
            self.places.get(index).or(self.places.last()).map(|(step, _)| *step)
        };
        let mut steps: Vec<u32> = (0..count).filter_map(step).collect();
        steps.dedup();
        steps
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn colours_follow_the_rank_of_a_step_and_not_its_size() {
        let palette = Equalised::over((1..=999).chain([2_000_000_000]));
        assert!((palette.place(500) - 0.5).abs() < 0.001);
        assert_eq!(palette.landmarks(3), [1, 501, 2_000_000_000]);
        assert!(Equalised::over([].into_iter()).landmarks(3).is_empty());
    }
}
