//! From facts to colours, and the legend that explains them.

use std::collections::{BTreeMap, BTreeSet};

use mandelcert_certs::Subject;
use mandelcert_check::internal::{CRIMSON, Colour, Rule, Status, colour};

use super::{
    colours::{self, BLACK, CLASSES, GLOW, INK, INSIDE, OTHER_CLASS, WHITE},
    distance,
    pixel::{Pixel, WHOLE},
    raster::Raster,
    steps,
};
use crate::output::canvas::{blend, ramp};

/// How to colour proved pixels. `docs/pictures.md` describes each way.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Shade {
    #[default]
    Distance,
    Escape,
    /// Only for escape times.
    Smooth,
    Period,
    Rule,
    Plain,
    Boundary,
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Style {
    pub shade: Shade,
    pub antialias: bool,
    pub mark_boundary: bool,
}

/// A blended pixel keeps this much of the unknown colour, so it never passes for a proved one.
const LEAST_UNKNOWN: f64 = 0.125;

pub struct Shading<'a> {
    raster: &'a Raster,
    style: Style,
    /// The periods or basins that have a colour of their own, in rising order.
    classes: Vec<u32>,
    /// The distance or the escape step of each pixel, if the shade needs one.
    values: Vec<f32>,
    /// The values at the two ends of the outside's ramp.
    far: f64,
    near: f64,
}

/// The period or the basin of an inside pixel, or 0. Only M has periods, and only K basins.
fn class(pixel: &Pixel) -> u32 {
    match pixel.status {
        Status::Inside(label) => pixel.period.max(label.into()),
        _ => pixel.period.max(pixel.basin.into()),
    }
}

fn is_inside(pixel: &Pixel) -> bool {
    matches!(pixel.status, Status::Inside(_))
}

impl<'a> Shading<'a> {
    pub fn of(subject: &Subject, raster: &'a Raster, style: Style) -> Shading<'a> {
        let mut counts = BTreeMap::<u32, usize>::new();
        let inside = raster.pixels.iter().filter(|pixel| is_inside(pixel));
        inside.map(class).filter(|k| *k > 0).for_each(|k| *counts.entry(k).or_default() += 1);
        let mut classes: Vec<u32> = counts.keys().copied().collect();
        classes.sort_by_key(|class| std::cmp::Reverse(counts[class]));
        classes.truncate(CLASSES.len());
        classes.sort();

        let (values, far, near) = match style.shade {
            Shade::Distance => {
                let marked = |at: usize| raster.pixels[at].status != Status::Outside;
                let far = (raster.frame.size[0].max(raster.frame.size[1]) / 4).max(4);
                (distance::to_marked(raster.size(), marked), far as f32, 1.0)
            }
            Shade::Escape => {
                let steps = steps::of_centres(subject, raster);
                let known = || steps.iter().copied().filter(|step| step.is_finite());
                let least = known().reduce(f32::min).unwrap_or(0.0);
                let most = known().fold(least + 2.0, f32::max);
                (steps, least, most)
            }
            _ => Default::default(),
        };
        Shading { raster, style, classes, values, far: far.into(), near: near.into() }
    }

    pub fn colour(&self, column: u32, row: u32) -> Colour {
        let at = row as usize * self.raster.size()[0] + column as usize;
        let pixel = &self.raster.pixels[at];
        let rest = if self.raster.is_boundary(pixel) { self.boundary() } else { self.unknown() };
        match pixel.status {
            Status::Inside(_) => self.inside(pixel),
            Status::Outside => self.outside(pixel, at),
            _ if self.style.mark_boundary && pixel.meets_boundary() => CRIMSON,
            _ if self.style.antialias && pixel.inside.max(pixel.outside) > 0 => {
                let [inside, outside] =
                    [pixel.inside, pixel.outside].map(|share| f64::from(share) / f64::from(WHOLE));
                let unknown = (1.0 - inside - outside).max(LEAST_UNKNOWN);
                if self.style.shade == Shade::Boundary {
                    // A set of no area would fade away in proportion.
                    return ramp(&[WHITE, rest], unknown.sqrt());
                }
                let proved = [(self.inside(pixel), inside), (self.outside(pixel, at), outside)];
                blend(&[proved[0], proved[1], (rest, unknown)])
            }
            Status::Unknown => rest,
        }
    }

    fn boundary(&self) -> Colour {
        match self.style.shade {
            _ if self.style.mark_boundary => CRIMSON,
            Shade::Plain => CRIMSON,
            Shade::Boundary => BLACK,
            _ => INK,
        }
    }

    fn unknown(&self) -> Colour {
        if self.is_black_unknown() { BLACK } else { colour(Status::Unknown) }
    }

    /// Whether the unknown pixels are all that the picture has of the boundary.
    fn is_black_unknown(&self) -> bool {
        self.style.shade == Shade::Boundary && !self.raster.counts_boundary
    }

    fn inside(&self, pixel: &Pixel) -> Colour {
        match (self.style.shade, class(pixel)) {
            (Shade::Boundary, _) => WHITE,
            (Shade::Rule, _) => pixel.rule.map_or(OTHER_CLASS, |rule| colours::of_rule(rule, true)),
            (Shade::Plain, _) if is_inside(pixel) => colour(pixel.status),
            (Shade::Plain, _) => colour(Status::Inside(pixel.basin)),
            (_, 0) => INSIDE,
            (_, class) => self.classes.binary_search(&class).map_or(OTHER_CLASS, |k| CLASSES[k]),
        }
    }

    fn outside(&self, pixel: &Pixel, at: usize) -> Colour {
        match self.style.shade {
            Shade::Distance | Shade::Escape | Shade::Smooth => self.glow(self.values[at].into()),
            Shade::Rule => pixel.rule.map_or(GLOW[3], |rule| colours::of_rule(rule, false)),
            Shade::Period | Shade::Plain | Shade::Boundary => WHITE,
        }
    }

    /// Both scales are logarithmic: distances from one pixel, and steps from the picture's least.
    fn glow(&self, value: f64) -> Colour {
        let log = |value: f64| libm::log1p((value - self.far.min(self.near)).max(0.0));
        ramp(&GLOW, (log(value) - log(self.far)) / (log(self.near) - log(self.far)))
    }

    /// The colours that the picture uses. `boundary` names the set's boundary.
    pub fn legend(&self, boundary: &str) -> Vec<(Colour, String)> {
        let mut legend = match self.style.shade {
            Shade::Boundary if self.raster.is_of_basins => {
                vec![(WHITE, "proved in one basin".to_owned())]
            }
            Shade::Boundary => vec![(WHITE, "proved inside or outside".to_owned())],
            Shade::Rule => self.rules(),
            _ => [self.inside_legend(), self.outside_legend()].concat(),
        };
        if self.style.mark_boundary || self.raster.counts_boundary {
            legend.push((self.boundary(), format!("proved to meet {boundary}")));
        }
        let mut unknown = "unknown".to_owned();
        if self.is_black_unknown() {
            unknown += &format!(": holds all of {boundary}");
        }
        if self.style.antialias {
            unknown += " (blended: in part)";
        }
        legend.push((self.unknown(), unknown));
        legend
    }

    fn rules(&self) -> Vec<(Colour, String)> {
        let proved = self.raster.pixels.iter().filter(|pixel| pixel.status != Status::Unknown);
        let mut used = BTreeSet::new();
        used.extend(proved.filter_map(|pixel| Some((!is_inside(pixel), pixel.rule?))));
        let entry = |(outside, rule): (bool, Rule)| {
            let side = if outside { "outside" } else { "inside" };
            (colours::of_rule(rule, !outside), format!("{side}: {rule}"))
        };
        used.into_iter().map(entry).collect()
    }

    fn inside_legend(&self) -> Vec<(Colour, String)> {
        let mut entries = BTreeMap::new();
        for pixel in self.raster.pixels.iter().filter(|pixel| is_inside(pixel)) {
            let plain = self.style.shade == Shade::Plain;
            let class = if plain && pixel.period > 0 { 0 } else { class(pixel) };
            let own = plain || class == 0 || self.classes.contains(&class);
            entries.entry(if own { class } else { u32::MAX }).or_insert(pixel);
        }
        let entry = |(class, pixel): (u32, &Pixel)| {
            let kind = if pixel.period > 0 { "period" } else { "basin" };
            let label = match class {
                0 => "inside".to_owned(),
                u32::MAX => format!("inside: other {kind}s"),
                _ if pixel.period > 0 => format!("inside: period {class}"),
                _ => format!("inside: {}", self.raster.basin(class)),
            };
            let skipped = if self.raster.is_of_basins { "inside: " } else { "" };
            (self.inside(pixel), label.strip_prefix(skipped).unwrap_or(&label).to_owned())
        };
        entries.into_iter().map(entry).collect()
    }

    fn outside_legend(&self) -> Vec<(Colour, String)> {
        if self.raster.pixels.iter().all(|pixel| pixel.status != Status::Outside) {
            return Vec::new();
        }
        let (least, most) = (self.far.min(self.near), self.far.max(self.near));
        let middle = least + ((most - least + 1.0).sqrt() - 1.0).round();
        let entry = |value: f64| match self.style.shade {
            Shade::Distance => (self.glow(value), format!("outside: {value} px away")),
            _ => (self.glow(value), format!("outside: iteration {value}")),
        };
        match self.style.shade {
            Shade::Distance | Shade::Escape => [least, middle, most].map(entry).into(),
            _ => vec![(WHITE, "outside".to_owned())],
        }
    }
}
