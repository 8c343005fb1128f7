//! The plot of a sweep, as SVG.

use mandelcert_certs::{Rect, hash};
use plotters::prelude::*;

use super::row::SweepRow;
use crate::{
    error::{Error, Result},
    notation::show,
};

type Drawn = std::result::Result<(), Box<dyn std::error::Error>>;

const LOWER: RGBColor = RGBColor(0, 114, 178);
const UPPER: RGBColor = RGBColor(213, 94, 0);
const SERIES: RGBColor = RGBColor(128, 128, 128);

/// How the title begins.
const TITLE: &str = "Area of K for z^2 + c, c";
/// It begins a comment with the hash of all that comes before it.
const SEAL: &str = "<!-- mandelcert ";

/// The rows run from one end of the sweep to the other.
pub fn svg(rows: &[SweepRow], level: u32, terms: usize) -> Result<String> {
    let mut text = String::new();
    draw(rows, level, terms, &mut text)
        .map_err(|error| Error::System(format!("cannot draw the plot: {error}")))?;
    Ok(sealed(&text))
}

fn sealed(text: &str) -> String {
    format!("{text}{SEAL}{} -->\n", hash(text.as_bytes()))
}

/// Whether it is a plot of ours that nobody has edited. Those of older releases have no seal.
pub fn is_as_drawn(text: &str) -> bool {
    match text.split_once(SEAL) {
        Some((drawn, _)) => text == sealed(drawn),
        None => text.starts_with("<svg") && text.contains(TITLE),
    }
}

fn draw(rows: &[SweepRow], level: u32, terms: usize, text: &mut String) -> Drawn {
    let [first, last] = [&rows[0].c, &rows[rows.len() - 1].c];
    let axis = usize::from(first[0] == last[0] && first[1] != last[1]);
    let points = |value: fn(&SweepRow) -> Option<f64>| -> Vec<(f64, f64)> {
        rows.iter().filter_map(|row| Some((row.c[axis].to_f64(), value(row)?))).collect()
    };
    let series_name = format!("Milnor's series, {terms} terms (not certified)");
    let curves = [
        (series_name.as_str(), SERIES, points(|row| row.series)),
        ("upper bound (certified at the dots)", UPPER, points(|row| row.bounds[1].parse().ok())),
        ("lower bound (certified at the dots)", LOWER, points(|row| row.bounds[0].parse().ok())),
    ];
    let [a, b] = [first, last].map(|end| end[axis].to_f64());
    let margin = if a == b { a.abs().max(1.0) / 2.0 } else { (a - b).abs() / 50.0 };
    let highest = curves.iter().flat_map(|curve| &curve.2).map(|point| point.1).fold(0.0, f64::max);
    let [from, to] = [first, last].map(|[re, im]| show::complex(&Rect::point(re, im)));
    let title = format!("{TITLE} from {from} to {to}, level {level}");

    let root = SVGBackend::with_string(text, (900, 600)).into_drawing_area();
    root.fill(&WHITE)?;
    let mut chart = ChartBuilder::on(&root)
        .caption(title, ("sans-serif", 22))
        .margin(16)
        .x_label_area_size(48)
        .y_label_area_size(56)
        .build_cartesian_2d(a.min(b) - margin..a.max(b) + margin, 0.0..1.25 * highest)?;
    // Adding 0 turns -0 into 0.
    let tick = |x: &f64| ((x * 1e12).round() / 1e12 + 0.0).to_string();
    let mut mesh = chart.configure_mesh();
    mesh.max_light_lines(0).x_label_formatter(&tick).label_style(("sans-serif", 16));
    mesh.x_desc(["Re c", "Im c"][axis]).y_desc("area").draw()?;
    for (name, colour, points) in curves {
        let line = LineSeries::new(points, colour.filled()).point_size(2);
        let sample = move |(x, y)| PathElement::new([(x, y), (x + 20, y)], colour.stroke_width(2));
        chart.draw_series(line)?.label(name).legend(sample);
    }
    let mut legend = chart.configure_series_labels();
    legend.position(SeriesLabelPosition::UpperLeft).label_font(("sans-serif", 16));
    legend.background_style(WHITE).border_style(BLACK).draw()?;
    Ok(root.present()?)
}
