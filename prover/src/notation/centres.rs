//! Lists of approximate centres of hyperbolic components. They are hints, so doubles will do.

use std::path::Path;

use num_complex::Complex64;

use super::{
    bare_centres,
    refusal::{Parsed, at_line, quote},
    text,
};
use crate::{error::Result, progress::note};

/// How many rows of titles and remarks may stand above the table.
const MAX_TITLE_ROWS: usize = 100;
const MAX_LINE_BYTES: usize = 1 << 16;

/// Reads a table whose header names `re` and `im`, Meidlinger's rows of `id,re,im,size,`, or bare
/// numbers.
pub fn centres(path: &Path) -> Result<Vec<Complex64>> {
    text::read(path, 64, parse)
}

fn parse(text: &str) -> Parsed<Vec<Complex64>> {
    if let Some((line, _)) = text::numbered(text).find(|(_, row)| row.len() > MAX_LINE_BYTES) {
        return Err(at_line(line, "it is longer than 64 KiB"));
    }
    let tables = [Separator::Tab, Separator::Semicolon, Separator::Comma, Separator::Spaces];
    // A header anywhere among the titles counts for more than a row that looks like data.
    for find in [Columns::named, Columns::meidlinger] {
        for separator in tables {
            let text = separator.prepare(text);
            if let Some(columns) = rows(&text, separator).take(MAX_TITLE_ROWS).find_map(find) {
                return columns?.read(rows(&text, separator));
            }
        }
    }
    let (centres, column) = bare_centres::parse(text)?;
    let (re, im) = (column + 1, column + 2);
    note(format_args!(
        "note: no header names re and im, so they are numbers {re} and {im} of a row"
    ));
    Ok(centres)
}

#[derive(Clone, Copy, PartialEq)]
enum Separator {
    Tab,
    Semicolon,
    Comma,
    Spaces,
}

impl Separator {
    /// Drops indentation. Where spaces separate, each run of them becomes one tab.
    fn prepare(self, text: &str) -> String {
        let prepared = |line: &str| match self {
            Separator::Spaces => {
                line.split_whitespace().collect::<Vec<_>>().join("\t").replace("#\t", "# ")
            }
            _ => line.trim_start_matches(' ').into(),
        };
        text.lines().map(|line| prepared(line) + "\n").collect()
    }

    fn byte(self) -> u8 {
        match self {
            Separator::Tab | Separator::Spaces => b'\t',
            Separator::Semicolon => b';',
            Separator::Comma => b',',
        }
    }
}

struct Row {
    line: usize,
    fields: csv::StringRecord,
}

impl Row {
    /// The number of fields up to the last that holds something.
    fn width(&self) -> usize {
        self.fields.len() - self.fields.iter().rev().take_while(|field| field.is_empty()).count()
    }

    fn field(&self, column: usize) -> &str {
        // A quote after a space is no quote to a CSV reader.
        self.fields.get(column).unwrap_or("").trim_matches('"')
    }

    fn is_remark(&self) -> bool {
        let first = self.field(0);
        // Spreadsheets write a failed field as #N/A or #VALUE!, and that row is an error.
        let failed = first == "#N/A" || first.ends_with(['!', '?']) && !first.contains(' ');
        let alone = self.width() <= 1 && (matches!(first, "" | ".") || first.starts_with("```"));
        alone || first.starts_with('#') && !failed
    }

    fn numbers(&self) -> usize {
        self.fields.iter().filter(|field| decimal(field).is_some()).count()
    }
}

fn rows(text: &str, separator: Separator) -> impl Iterator<Item = Row> {
    let mut builder = csv::ReaderBuilder::new();
    builder.delimiter(separator.byte()).has_headers(false).flexible(true).trim(csv::Trim::All);
    // Records of any length, read from a string, cannot fail.
    builder.from_reader(text.as_bytes()).into_records().flatten().filter_map(|fields| {
        // The position is where the last record ended, before any empty lines.
        let start = fields.position()?;
        let empty = text.bytes().skip(start.byte() as usize).take_while(|&byte| byte == b'\n');
        Some(Row { line: start.line() as usize + empty.count(), fields })
    })
}

struct Columns {
    /// Absent in Meidlinger's form.
    header: Option<Row>,
    re: usize,
    im: usize,
    period: Option<usize>,
    size: Option<usize>,
}

impl Columns {
    fn named(header: Row) -> Option<Parsed<Columns>> {
        let letters =
            |field: &str| field.replace(|c: char| !c.is_alphanumeric(), "").to_lowercase();
        let known: [&[&str]; 4] = [
            &["re", "real", "rec", "cre", "realpart"],
            &["im", "imag", "imaginary", "imc", "cim", "imaginarypart"],
            &["period"],
            &["size"],
        ];
        let found = known.map(|names| {
            let fields = header.fields.iter().enumerate();
            let named = fields.filter(|(_, field)| names.contains(&letters(field).as_str()));
            named.map(|(column, _)| column).take(2).collect::<Vec<_>>()
        });
        let [re, im, period, size] = found.each_ref().map(|columns| columns.first().copied());
        let (re, im) = re.zip(im)?;
        Some(match found.iter().position(|columns| columns.len() > 1) {
            Some(twice) => {
                Err(at_line(header.line, format!("two columns are {}", known[twice][0])))
            }
            None => Ok(Columns { header: Some(header), re, im, period, size }),
        })
    }

    fn meidlinger(row: Row) -> Option<Parsed<Columns>> {
        let fits = row.width() == 4 && row.numbers() >= 3 && whole(row.field(0)).is_some();
        // No centre has a real part of 1 or more, so that is a period.
        let fits = fits && whole(row.field(1)).is_none_or(|number| number == 0);
        // Nor is i a centre, so `0,0,1,...` is the centre 0 and its period.
        let fits = fits && whole(row.field(2)).is_none_or(|number| number == 0);
        fits.then_some(Ok(Columns { header: None, re: 1, im: 2, period: None, size: Some(3) }))
    }

    fn read(&self, rows: impl Iterator<Item = Row>) -> Parsed<Vec<Complex64>> {
        let is_title = |row: &Row| match &self.header {
            Some(header) => row.line <= header.line,
            None => row.is_remark() || row.numbers() < 2,
        };
        let repeats = |row: &Row| self.header.as_ref().is_some_and(|h| h.fields == row.fields);
        let data = rows.skip_while(is_title).filter(|row| !row.is_remark() && !repeats(row));
        let read = |row: Row| self.centre(&row).map_err(|cause| at_line(row.line, cause));
        let centres = data.map(read).collect::<Parsed<Vec<_>>>()?;
        if centres.is_empty() { Err("no centre follows the header".into()) } else { Ok(centres) }
    }

    fn centre(&self, row: &Row) -> Parsed<Complex64> {
        let width = self.header.as_ref().map_or(4, |header| header.fields.len());
        if row.width() > width {
            let fields = row.width();
            return Err(format!("{fields} cells in a table of {width}: is there a decimal comma?"));
        }
        // A quote that is never closed takes in the rest of the file.
        if row.fields.iter().any(|field| field.lines().skip(1).any(looks_like_data)) {
            return Err("a quotation mark is not closed".into());
        }
        if self.header.is_none() && whole(row.field(0)).is_none() {
            return Err(format!("id is {}, not a whole number", quote(row.field(0))));
        }
        let value = |column: usize, name: &str| match row.field(column) {
            "" => Err(format!("{name} is missing")),
            field => {
                decimal(field).ok_or(format!("{name} is {}, not a finite number", quote(field)))
            }
        };
        let centre = bare_centres::near_m(value(self.re, "re")?, value(self.im, "im")?)?;
        let filled = |column: Option<usize>| column.filter(|&column| !row.field(column).is_empty());
        let size = filled(self.size).map(|column| value(column, "size")).transpose()?;
        if size.is_some_and(|size| size < 0.0) {
            return Err("size is negative".into());
        }
        if let Some(field) = filled(self.period).map(|column| row.field(column))
            && whole(field).is_none_or(|period| period == 0)
        {
            return Err(format!("period is {}, not a whole number from 1", quote(field)));
        }
        Ok(centre)
    }
}

fn looks_like_data(line: &str) -> bool {
    line.split(['\t', ';', ',']).filter(|field| decimal(field.trim()).is_some()).count() >= 2
}

/// A comma that is still in a field did not separate, so it is a decimal comma.
fn decimal(field: &str) -> Option<f64> {
    field.replace(',', ".").parse().ok().filter(|value: &f64| value.is_finite())
}

/// `3.0` is 3, but `3.000` could be three thousand.
fn whole(field: &str) -> Option<u32> {
    let (digits, places) = field.split_once(['.', ',']).unwrap_or((field, ""));
    digits.parse().ok().filter(|_| places.len() != 3 && places.bytes().all(|byte| byte == b'0'))
}
