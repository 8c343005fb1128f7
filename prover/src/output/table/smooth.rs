//! Escape times with fractions, from orbits in floating point. Nothing is proved.

use mandelcert_check::internal::Question;
use rayon::prelude::*;

use super::EscapeTable;
use crate::{error::Result, memory, numeric::Tracer, progress::Task};

/// For each pixel, what makes its escape time vary continuously with its sample. It is about 0 on average.
pub fn fractions(table: EscapeTable) -> Result<Vec<f32>> {
    let Question { subject, samples, bailout, .. } = table.question;
    memory::admit_pixels("the smooth shading", samples.size, 4)?;
    let radius = bailout.escape_radius.0.to_f64().min(1e30);
    let tracer =
        Tracer::of(subject, samples, table.steps().max().unwrap_or(0).saturating_add(64), radius);
    let (grid, [width, height]) = (tracer.grid(samples), samples.size);
    let fraction = |pixel: [u32; 2]| {
        let escape = (table.entries[table.number(pixel)] > 0)
            .then(|| tracer.escape(grid.at(pixel, table.shift(pixel))));
        // Where rounding has given another escape time, the proved one stands.
        escape.flatten().map_or(0.0, |escape| (0.5 - tracer.lead(escape, radius)) as f32)
    };
    let (task, mut fractions) =
        (Task::new("shading", height.into()), vec![0.0; table.entries.len()]);
    fractions.par_chunks_mut(width as usize).zip(0..height).try_for_each(|(line, row)| {
        line.iter_mut().zip(0..).for_each(|(value, column)| *value = fraction([column, row]));
        task.advance(1);
        task.proceed()
    })?;
    tracer.had_room().map(|()| fractions)
}
