//! Lists of centres with no header: a centre on each line, perhaps under headings such as `Period 3`.

use num_complex::Complex64;

use super::{
    refusal::{Parsed, at_line, quote},
    text::{admit, numbered},
};

struct Row {
    line: usize,
    fields: Vec<String>,
    /// Whether a number is marked as imaginary.
    has_unit: bool,
}

/// The centres, and which number of a row, from 0, was taken for the real part.
pub fn parse(text: &str) -> Parsed<(Vec<Complex64>, usize)> {
    let words = text.split(|c: char| !c.is_alphanumeric() && c != '.').filter(|x| !x.is_empty());
    admit("its rows", (160 * text.lines().count() + 64 * words.count()) as u64)?;
    let rows = numbered(text).map(|(line, text)| Row::of(line, text));
    let rows: Vec<Row> = rows.filter(|row| !row.is_remark()).skip_while(Row::is_title).collect();
    if rows.is_empty() {
        return Err("found neither a header that names re and im, nor rows of numbers".into());
    }
    // No centre has a real part of 1 or more, so a column of such whole numbers counts something.
    let counts = |column: &usize| {
        let mut numbers = rows.iter().filter_map(|row| row.number(*column));
        numbers.clone().all(|x| x >= 0.0 && x.fract() == 0.0) && numbers.any(|x| x >= 1.0)
    };
    let column = (0..3).take_while(counts).count();
    let may_be_real = rows.iter().any(|row| row.has_unit);
    let read = |row: &Row| row.centre(column, may_be_real).map_err(|why| at_line(row.line, why));
    Ok((rows.iter().map(read).collect::<Parsed<_>>()?, column))
}

/// Refuses a point that can only come from a wrong column or a lost decimal sign.
pub fn near_m(re: f64, im: f64) -> Parsed<Complex64> {
    if re.abs().max(im.abs()) > 4.0 {
        return Err(format!("the point {re:?}, {im:?} is far outside the Mandelbrot set"));
    }
    Ok(Complex64::new(re, im))
}

impl Row {
    fn of(line: usize, text: &str) -> Row {
        let mut fields = fields(&text.trim().to_lowercase());
        let mut has_unit = false;
        fields.retain_mut(|field| {
            let bare = field.trim_end_matches(['i', 'j', '*']).replacen("i*", "", 1);
            let is_marked = bare != *field && (bare.is_empty() || bare.parse::<f64>().is_ok());
            if is_marked {
                (*field, has_unit) = (bare, true);
            }
            !field.is_empty()
        });
        // As in `Period 3: -0.12 0.74`.
        if fields.len() > 2 && fields[0] == "period" && fields[2].parse::<f64>().is_ok() {
            fields.drain(..2);
        }
        Row { line, fields, has_unit }
    }

    fn number(&self, column: usize) -> Option<f64> {
        self.fields.get(column)?.parse().ok().filter(|value: &f64| value.is_finite())
    }

    fn is_remark(&self) -> bool {
        let Some(first) = self.fields.first() else { return true };
        // Spreadsheets write a failed field as #N/A or #VALUE!, and that row is an error.
        let failed = first == "#n/a" || first.ends_with(['!', '?']);
        let is_marked = ["#", "%", "//", "```", "period"].iter().any(|x| first.starts_with(x));
        is_marked && !failed || self.fields == ["."]
    }

    /// A first row with one bad field is no title, and is reported.
    fn is_title(&self) -> bool {
        let numbers = (0..self.fields.len()).filter_map(|column| self.number(column)).count();
        let words = self.fields.len() - numbers;
        numbers == 0 || self.number(0).is_none() && words >= numbers || words > numbers + 1
    }

    fn centre(&self, column: usize, may_be_real: bool) -> Parsed<Complex64> {
        let value = |column: usize, name: &str| match self.fields.get(column) {
            None => Err(format!("{name} is missing")),
            Some(field) => self
                .number(column)
                .ok_or(format!("{name} is {}, not a finite number", quote(field))),
        };
        if self.fields.len() > column + 2 && self.fields.iter().any(|field| field == "-0") {
            return Err("a cell is -0: between commas, a number takes no decimal comma".into());
        }
        let is_real = may_be_real && !self.has_unit && self.fields.len() == column + 1;
        near_m(value(column, "re")?, if is_real { 0.0 } else { value(column + 1, "im")? })
    }
}

/// Cuts at separators, and before the sign of an imaginary part. Decimal commas become points.
fn fields(text: &str) -> Vec<String> {
    let is_spaced = text.replace(", ", ",").contains([' ', '\t', ';', '"']);
    let is_decimal = !text.contains('.') && is_spaced;
    let mut spaced = String::new();
    let mut characters = text.chars().peekable();
    while let Some(character) = characters.next() {
        let follows_digit = spaced.ends_with(|c: char| c.is_ascii_digit() || c == '.');
        let precedes_digit = characters.peek().is_some_and(char::is_ascii_digit);
        match character {
            ',' if is_decimal && follows_digit && precedes_digit => spaced.push('.'),
            '+' | '-' if follows_digit => spaced.extend([' ', character]),
            ' ' if spaced.ends_with(['+', '-']) => (),
            _ if ",;:=|\"()[]{}".contains(character) => spaced.push(' '),
            _ => spaced.push(character),
        }
    }
    spaced.split_whitespace().map(String::from).collect()
}
