//! Whether a row or a column of numbers only labels the others.

/// Fewer counts may rise evenly by chance.
const MANY: usize = 8;

/// Whether it is 0, 1, 2 and so on, as pandas labels, or the same from 1, as R does.
pub fn counts_up(numbers: &[f64]) -> bool {
    let from =
        |first: f64| numbers.iter().zip(0..).all(|(number, k)| *number == first + f64::from(k));
    numbers.len() > 3 && from(0.0) || numbers.len() >= MANY && from(1.0)
}

/// Whether it rises or falls evenly, as coordinates do. With `is_marked`, its place says that it may label.
pub fn is_axis(numbers: &[f64], is_marked: bool) -> bool {
    let [first, .., last] = numbers else { return false };
    let step = (last - first) / (numbers.len() - 1) as f64;
    // Coordinates may be printed with few digits, but whole numbers are exact.
    let slack = if numbers.iter().all(|x| x.fract() == 0.0) { 0.0 } else { step.abs() / 4.0 };
    let is_even =
        numbers.iter().zip(0..).all(|(x, k)| (x - first - step * f64::from(k)).abs() <= slack);
    step != 0.0 && is_even && numbers.len() >= if is_marked { 3 } else { MANY }
}
