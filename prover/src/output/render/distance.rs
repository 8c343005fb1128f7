//! The Euclidean distance transform of Felzenszwalb and Huttenlocher.

use rayon::prelude::*;

use crate::numeric::powi;

/// For each pixel, row by row, how many pixels away the nearest marked one is, or infinity.
pub fn to_marked([width, height]: [usize; 2], marked: impl Fn(usize) -> bool) -> Vec<f32> {
    let start = |at: usize| if marked(at) { 0.0 } else { f32::INFINITY };
    let mut distances: Vec<f32> = (0..width * height).map(start).collect();
    for at in width..distances.len() {
        distances[at] = distances[at].min(distances[at - width] + 1.0);
    }
    for at in (width..distances.len()).rev() {
        distances[at - width] = distances[at - width].min(distances[at] + 1.0);
    }
    distances.par_chunks_mut(width).for_each(along_row);
    distances
}

/// The squared distance to the marked pixel of one column, as a function along the row.
struct Parabola {
    column: f64,
    least: f64,
    /// Where it becomes the lowest.
    from: f64,
}

/// From the distances within each column to those in the plane, by the parabolas' lower envelope.
fn along_row(row: &mut [f32]) {
    let mut envelope: Vec<Parabola> = Vec::new();
    for (column, distance) in row.iter().enumerate().filter(|(_, d)| d.is_finite()) {
        let (column, least) = (column as f64, powi((*distance).into(), 2));
        let crossing = |other: &Parabola| {
            ((least - other.least) / (column - other.column) + column + other.column) / 2.0
        };
        while envelope.pop_if(|last| crossing(last) <= last.from).is_some() {}
        let from = envelope.last().map_or(f64::NEG_INFINITY, crossing);
        envelope.push(Parabola { column, least, from });
    }
    for (column, distance) in row.iter_mut().enumerate().rev() {
        while envelope.pop_if(|last| last.from > column as f64).is_some() {}
        if let Some(lowest) = envelope.last() {
            *distance = (powi(column as f64 - lowest.column, 2) + lowest.least).sqrt() as f32;
        }
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn distances_are_those_of_a_full_search() {
        let (width, height) = (23, 17);
        for spacing in [3, 29, 97, 390, 1000] {
            let marked = |at: usize| (at * at + at / 7) % spacing == 1;
            let between = |a: usize, b: usize| {
                let [x, y] = [(a % width).abs_diff(b % width), (a / width).abs_diff(b / width)];
                ((x * x + y * y) as f32).sqrt()
            };
            let nearest = |at: usize| {
                let all = (0..width * height).filter(|other| marked(*other));
                all.map(|other| between(at, other)).fold(f32::INFINITY, f32::min)
            };
            let expected: Vec<f32> = (0..width * height).map(nearest).collect();
            assert_eq!(super::to_marked([width, height], marked), expected);
        }
    }
}
