//! The picture, and the facts that `viewer.js` shows under the pointer.

use base64::{Engine, engine::general_purpose::STANDARD};
use mandelcert_certs::{Family, Subject, times::Entry};
use mandelcert_check::internal::{Colour, Question, Samples, Status};
use rug::Rational;
use serde_json::json;

use super::{html::Html, math::sentence};
use crate::{
    bundle::Checked,
    error::Result,
    memory,
    notation::{self, show},
    output::{
        audit::Rings,
        preview::{Palette, Preview},
        render::{self, Frame, Framing, Picture, Pixel, Raster, Style},
        table::{EscapeTable, TablePicture},
    },
};

/// The picture of a bundle that has none of its own is fine enough to zoom into.
pub const SIDE: u32 = 2048;

/// The longest view that a caption spells out.
const LONGEST_VIEW: usize = 120;
/// What a byte of the PNG and a number of the runs take, with the copies that a page is made from.
const BYTES_FOR_A_BYTE: u64 = 6;
const BYTES_A_NUMBER: u64 = 56;

/// What the viewer shows. Statuses are not read from colours, which a browser may alter.
pub struct Contents {
    /// The centres of the pixels.
    pub samples: Samples,
    pub variable: &'static str,
    pub png: Vec<u8>,
    pub rings: Rings,
    pub legend: Vec<(Colour, String)>,
    pub description: &'static str,
    pub meaning: String,
    /// As in the `Facts` of `viewer.js`.
    pub labels: Vec<String>,
    pub runs: Vec<usize>,
}

impl Contents {
    /// A bundle with no picture of its own gets a square of `side` pixels.
    pub fn of(checked: &Checked, framing: &Framing, side: u32) -> Result<Contents> {
        match EscapeTable::of(checked) {
            Some(table) => of_centres(table, &checked.bundle.digest),
            None => of_rectangles(checked, framing.frame(checked, side)?),
        }
    }

    /// M in floating point, and in none of the colours of a proof.
    pub fn illustration(framing: &Framing) -> Result<Contents> {
        let size = framing.size()?.unwrap_or([1200, 1000]);
        let whole = if 5 * size[0] > 6 * size[1] { (5 * size[0], 2 * size[1]) } else { (3, 1) };
        let whole = format!("-0.75 @ {}/{}", whole.0, whole.1);
        let view = notation::view(Some(framing.view.as_deref().unwrap_or(&whole)), size)?.noted();
        let preview = Preview {
            subject: Subject::Mandelbrot,
            samples: Samples::of(&view, size, None),
            limit: 1000,
            trace_edges: true,
        };
        let heights = preview.heights()?.heights;
        Ok(Contents {
            variable: "c",
            png: preview.png(&heights, Palette::Gray)?,
            samples: preview.samples,
            rings: Rings::default(),
            legend: Vec::new(),
            description: "The Mandelbrot set in floating point, which is not certified",
            meaning: "This is only an illustration in floating point. It is not drawn from the \
                      bundle, and it is not certified."
                .into(),
            labels: vec!["not certified".into()],
            runs: vec![0, heights.len()],
        })
    }

    pub fn variable(subject: &Subject) -> &'static str {
        match subject {
            Subject::Mandelbrot | Subject::Family(Family { c: None, .. }) => "c",
            Subject::Julia(_) | Subject::Family(_) | Subject::Rational(_) => "z",
        }
    }

    /// The picture that a reader can explore. A page has only one.
    pub fn section(self) -> Result<Html> {
        self.fill(include_str!("templates/viewer.html"))
    }

    pub fn still(self) -> Result<Html> {
        self.fill(include_str!("templates/still.html"))
    }

    fn fill(mut self, template: &'static str) -> Result<Html> {
        let [bytes, numbers] = [self.png.len(), self.runs.len()].map(|count| count as u64);
        memory::admit("the page", BYTES_FOR_A_BYTE * bytes + BYTES_A_NUMBER * numbers)?;
        let Samples { centre, across, down, size: size @ [width, height], .. } = &self.samples;
        let exact = |point: &[Rational; 2]| point.each_ref().map(Rational::to_string);
        let facts = json!({
            "size": size,
            "centre": exact(centre),
            "ways": [exact(across), exact(down)],
            "variable": self.variable,
            "labels": self.labels,
            "runs": self.runs,
        });
        let view = match show::complex(&self.samples.view()) {
            long if long.len() > LONGEST_VIEW || !self.samples.is_upright() => {
                format!("The picture has ${width} × {height}$ pixels.")
            }
            view => format!("The picture shows ${view}$ in ${width} × {height}$ pixels."),
        };
        if !self.rings.centres.is_empty() {
            self.legend.push(Rings::legend());
        }
        let caption = [
            ("legend", legend(self.legend)),
            ("meaning", sentence(&self.meaning)),
            ("view", sentence(&view)),
        ];
        let values = [
            ("png", Html::text(STANDARD.encode(self.png))),
            ("description", Html::text(self.description)),
            ("rings", rings(&self.rings, *size)),
            ("facts", Html::text(facts)),
            ("width", Html::text(width)),
            ("height", Html::text(height)),
            ("caption", Html::fill(include_str!("templates/caption.html"), &caption)),
        ];
        Ok(Html::fill(template, &values))
    }
}

/// They lie over the picture and not in it, so that they hide no pixel of a small one.
fn rings(Rings { centres, radius }: &Rings, [width, height]: [u32; 2]) -> Html {
    let ring = |[x, y]: &[u32; 2]| {
        let values = [("x", x), ("y", y), ("r", radius)].map(|(name, k)| (name, Html::text(k)));
        Html::fill("<circle cx=\"{{x}}.5\" cy=\"{{y}}.5\" r=\"{{r}}\"/>\n", &values)
    };
    let values = [
        ("box", Html::text(format!("0 0 {width} {height}"))),
        ("rings", centres.iter().map(ring).collect()),
    ];
    Html::fill("<svg viewBox=\"{{box}}\" aria-hidden=\"true\">\n{{rings}}</svg>\n", &values)
}

/// The labels and the runs of `viewer.js`, for pixels of a few kinds.
pub fn runs<Kind: PartialEq>(
    kinds: impl Iterator<Item = Kind>,
    label: impl Fn(&Kind) -> String,
) -> Result<(Vec<String>, Vec<usize>)> {
    let (mut known, mut runs) = (Vec::new(), Vec::new());
    for kind in kinds {
        match &mut runs[..] {
            [.., last, count] if known[*last] == kind => *count += 1,
            _ => {
                let index = known.iter().position(|other| *other == kind).unwrap_or(known.len());
                known.extend((index == known.len()).then_some(kind));
                memory::reserve("the page", &mut runs, 2)?;
                runs.extend([index, 1]);
            }
        }
    }
    Ok((known.iter().map(label).collect(), runs))
}

/// The items of a list of colours and their meanings.
fn legend(entries: Vec<(Colour, String)>) -> Html {
    let entry = |([r, g, b], label): (Colour, String)| {
        Html::fill(
            "<li><i style=\"background: rgb({{colour}})\"></i>{{label}}</li>\n",
            &[("colour", Html::text(format!("{r} {g} {b}"))), ("label", Html::text(label))],
        )
    };
    entries.into_iter().map(entry).collect()
}

fn of_centres(table: EscapeTable, digest: &str) -> Result<Contents> {
    let numbers = 2 * table.entries.chunk_by(Entry::eq).count() as u64;
    memory::admit("the page", BYTES_A_NUMBER * numbers)?;
    let picture = TablePicture::of(table, digest);
    let (Question { subject, samples, bailout, .. }, point) = (table.question, table.point());
    let (steps, radius) = (bailout.iterations, show::number(&bailout.escape_radius.0));
    let run = |run: &[Entry]| [(i64::from(run[0]) + 1) as usize, run.len()];
    Ok(Contents {
        samples: samples.clone(),
        variable: Contents::variable(subject),
        png: picture.bare()?,
        rings: Rings::default(),
        legend: picture.legend(),
        description: "The proved iteration at which the centre of each pixel passes the radius",
        meaning: format!(
            "A pixel shows the first step with $|z_n| > {radius}$ in the orbit of its {point}. Nothing \
             is proved about its other points."
        ),
        labels: vec![
            "unknown".into(),
            format!("the {point} is proved not to pass the radius by iteration {steps}"),
        ],
        runs: table.entries.chunk_by(Entry::eq).flat_map(run).collect(),
    })
}

fn of_rectangles(checked: &Checked, frame: Frame) -> Result<Contents> {
    let raster = Raster::of(checked, frame.clone(), true)?;
    let picture = Picture::of(checked, &raster, Style::default());
    let further = match raster.proved_here {
        0 => String::new(),
        count => format!(
            "Of these pixels, {count} are not among the bundle's own tiles: the checker's rules \
             proved them when this page was made."
        ),
    };
    let subject = &checked.bundle.manifest.subject;
    let (labels, runs) = runs(raster.pixels.iter().map(kind), |x| label(*x, &raster, subject))?;
    let sides = if raster.is_of_basins { "in a basin" } else { "inside or outside" };
    Ok(Contents {
        samples: Samples::of(&frame.view, frame.size, None),
        variable: Contents::variable(subject),
        png: picture.bare()?,
        rings: Rings::default(),
        legend: picture.legend(),
        description: "The pixels that are proved inside, outside or on the boundary, and the unknown ones",
        meaning: format!("A pixel is {sides} only if its whole rectangle is. {further}"),
        labels,
        runs,
    })
}

/// All that the label of a pixel depends on: its status, its period, and whether it meets the boundary.
fn kind(pixel: &Pixel) -> (Status, u32, bool) {
    match pixel.status {
        Status::Inside(_) => (pixel.status, pixel.period, false),
        _ => (pixel.status, 0, pixel.meets_boundary()),
    }
}

fn label(kind: (Status, u32, bool), raster: &Raster, subject: &Subject) -> String {
    let boundary = render::boundary(subject);
    match kind {
        (Status::Outside, ..) => "proved outside".to_owned(),
        (Status::Inside(0), 0, _) => "proved inside".to_owned(),
        (Status::Inside(0), period, _) => format!("proved inside, period {period}"),
        (Status::Inside(label), ..) if raster.is_of_basins => {
            format!("proved in {}", raster.basin(label.into()))
        }
        (Status::Inside(label), ..) => format!("proved inside, {}", raster.basin(label.into())),
        (Status::Unknown, _, true) if raster.counts_boundary => {
            format!("proved to meet {boundary}")
        }
        (Status::Unknown, _, true) => format!("unknown, in a pixel that meets {boundary}"),
        (Status::Unknown, _, false) => "unknown".to_owned(),
    }
}
