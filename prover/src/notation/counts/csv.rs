//! A table as text: one line for each row of pixels.

use std::{collections::VecDeque, io::Read, mem::replace};

use csv::{ReaderBuilder, StringRecord};

use super::{
    labels::{counts_up, is_axis},
    table::{BYTES_A_PIXEL, Counts, MAX_PIXELS, MISSING, shape},
};
use crate::notation::{
    refusal::{Parsed, at_line, quote},
    text::{self, numbered},
};

/// A table with a header and at most so many columns is taken for a list of pixels, and refused.
const FEW_COLUMNS: usize = 5;

/// So many lines are looked at for the end of the titles.
const MOST_AHEAD: usize = 64;

struct Row {
    line: usize,
    fields: StringRecord,
}

/// Refuses a long file that has too many fields, without holding it.
pub fn glance(head: &[u8], rest: &mut dyn Read) -> Parsed<()> {
    let Ok(text) = text::decode(head) else { return Ok(()) };
    let (separator, mut block) = (separator(&text), vec![0; 1 << 22]);
    let (mut fields, mut was_blank) = (count_fields(&text, separator), false);
    while let Ok(length @ 1..) = rest.read(&mut block) {
        // UTF-16 has zeros between its characters.
        let bytes = block[..length].iter().filter(|byte| **byte != 0);
        let begins_a_field = |byte: &&u8| match separator {
            Some(separator) => **byte == separator,
            None => replace(&mut was_blank, byte.is_ascii_whitespace()) && !was_blank,
        };
        fields += bytes.filter(begins_a_field).count() as u64;
        admit_fields("over", fields)?;
    }
    Ok(())
}

/// At least as many as the table has.
fn count_fields(text: &str, separator: Option<u8>) -> u64 {
    let fields = |line: &str| match separator {
        None => line.split_whitespace().count(),
        Some(separator) => 1 + line.bytes().filter(|byte| *byte == separator).count(),
    };
    text.lines().filter(|line| !line.is_empty()).map(fields).sum::<usize>() as u64
}

fn admit_fields(about: &str, fields: u64) -> Parsed<()> {
    // Headers and labels are no pixels.
    if fields > MAX_PIXELS + MAX_PIXELS / 16 {
        return Err(format!(
            "it has {about} {fields} cells, past the limit of {MAX_PIXELS} pixels"
        ));
    }
    text::admit(format_args!("an audit of {about} {fields} cells"), fields * BYTES_A_PIXEL)
}

/// `blank_is_a_value` says that an empty cell marks the interior, so that whole lines of them may be pixels.
pub fn parse(text: &str, blank_is_a_value: bool) -> Parsed<Counts> {
    let separator = separator(text);
    let most = count_fields(text, separator);
    admit_fields("about", most)?;
    let (mut rows, mut notes) = (rows(text, separator), Vec::new());
    let (header, first_rows) = head(&mut rows, &mut notes);
    let mut cells = Cells::read(first_rows.into_iter().chain(rows), most as usize)?;

    let labels = cells.labels(header.as_ref())?;
    if labels > 0 {
        let which = if labels == 1 { "column is".into() } else { format!("{labels} columns are") };
        notes.push(format!("the first {which} left out, as the labels of the rows"));
    }
    // An empty cell among the numbers shows that the empty ones around them are pixels too.
    let filled =
        header.as_ref().map_or(0, |x| x.width() + cells.stride.saturating_sub(x.fields.len()));
    let filled = filled.min(cells.stride).max(cells.filled);
    let has_holes = cells.has_holes(labels);
    let mut keeps = |empty: usize, what: &str| {
        let is_kept = has_holes || blank_is_a_value && empty > 1;
        let fate = if is_kept { "are read as pixels" } else { "are left out" };
        notes.extend((empty > 0).then(|| format!("the empty {what} {fate}")));
        is_kept
    };
    let end = if keeps(cells.stride - filled, "cells at the end of every line") {
        cells.stride
    } else {
        filled
    };
    let all = cells.widths.len();
    let [above, below] = cells.empty_rows();
    let rows = if keeps(above + below, "lines at the top or the bottom") {
        0..all
    } else {
        above..all - below
    };
    let (width, height) = (end.saturating_sub(labels), rows.len());
    if header.is_some() && width <= FEW_COLUMNS && height > 4 * FEW_COLUMNS {
        return Err("it seems to list pixels: save one line for each row of the picture".into());
    }
    let size = shape(width as u64, height as u64)?;
    for (row, from) in rows.map(|row| row * cells.stride + labels).enumerate() {
        cells.values.copy_within(from..from + width, row * width);
    }
    cells.values.truncate(width * height);
    Ok(Counts { is_mask: cells.is_mask, ..Counts::bare(size, cells.values, notes) })
}

/// Leaves out the titles. Gives the row that heads the columns, and the rows that were read after it.
fn head(
    rows: &mut impl Iterator<Item = Row>,
    notes: &mut Vec<String>,
) -> (Option<Row>, VecDeque<Row>) {
    let (mut header, mut ahead) = (None, VecDeque::<Row>::new());
    loop {
        let full = |ahead: &VecDeque<Row>, k: usize| {
            (0..ahead.len()).filter(|at| ahead[*at].width() > 0).nth(k)
        };
        while ahead.len() < MOST_AHEAD
            && full(&ahead, 1).is_none()
            && let Some(row) = rows.next()
        {
            ahead.push_back(row);
        }
        let Some(first) = full(&ahead, 0) else { break };
        let (row, next) = (&ahead[first], full(&ahead, 1).map(|at| &ahead[at]));
        if !(row.is_title()
            || header.is_none() && next.is_some_and(|next| row.numbers_columns(next)))
        {
            break;
        }
        notes.push(format!("line {} is a title or a header, and is left out", row.line));
        header = ahead.drain(..=first).next_back().filter(|row| row.width() > 1).or(header);
    }
    (header, ahead)
}

/// The rows below the header, with their labels and their empty cells.
struct Cells {
    values: Vec<f64>,
    /// The fields of each line, and the most of them up to the last that holds something.
    stride: usize,
    filled: usize,
    /// For each row, that same number, and where its first empty field after the first lies.
    widths: Vec<[usize; 2]>,
    /// How many rows begin with something that is no number, and the refusal of the first.
    words: (usize, Option<String>),
    is_mask: bool,
}

impl Cells {
    fn read(rows: impl Iterator<Item = Row>, most: usize) -> Parsed<Cells> {
        let (mut values, mut widths, mut words) = (Vec::with_capacity(most), Vec::new(), (0, None));
        let (mut first, mut empty_before, mut is_mask) = (None, Vec::new(), false);
        for row in rows {
            let (length, width) = (row.fields.len(), row.width());
            if first.is_none() && width == 0 {
                empty_before.push(length);
                continue;
            }
            let (line, stride) = *first.get_or_insert((row.line, length));
            for _ in empty_before.drain(..).filter(|length| *length == stride) {
                values.extend(std::iter::repeat_n(MISSING, stride));
                widths.push([0; 2]);
            }
            if length != stride {
                if width == 0 {
                    continue;
                }
                return Err(at_line(
                    row.line,
                    format!("it has {length} cells, and line {line} has {stride}"),
                ));
            }
            for column in 0..stride {
                let refusal = |cause| at_line(row.line, format!("in cell {}, {cause}", column + 1));
                values.push(match number(row.field(column)) {
                    Err(cause) if column == 0 && stride > 1 => {
                        words = (words.0 + 1, words.1.or_else(|| Some(refusal(cause))));
                        MISSING
                    }
                    value => value.map_err(refusal)?,
                });
            }
            is_mask |= truth(row.field(width.saturating_sub(1))).is_some();
            let gap = (0..stride).find(|k| row.field(*k).is_empty() && (*k > 0 || width > 0));
            widths.push([width, gap.unwrap_or(stride)]);
        }
        let (_, stride) =
            first.ok_or("it is neither a picture nor a table: it has no row of numbers")?;
        let filled = widths.iter().map(|[width, _]| *width).max().unwrap_or(0);
        Ok(Cells { values, stride, filled, widths, words, is_mask })
    }

    /// How many of the first columns are labels.
    fn labels(&self, header: Option<&Row>) -> Parsed<usize> {
        let rows = || {
            self.values.chunks(self.stride).zip(&self.widths).filter(|(_, [width, _])| *width > 0)
        };
        let column = |k: usize| Vec::from_iter(rows().filter_map(|(row, _)| row.get(k).copied()));
        // R heads only the columns of numbers, and pandas leaves the first heading empty or names it.
        let is_headed = header.is_some_and(|header| {
            header.fields.len() + 1 == self.stride
                || header.field(0).is_empty()
                || header.names_its_labels()
        });
        let are_words = self.words.0 > 1 && self.words.0 == rows().count();
        let first =
            is_headed || are_words || is_axis(&column(0), false) && !is_axis(&column(1), false);
        if let (false, Some(refusal)) = (first, &self.words.1) {
            return Err(refusal.clone());
        }
        // A table that was read and saved again has its labels twice.
        let mut later = usize::from(first)..self.stride - 1;
        Ok(later.find(|k| !counts_up(&column(*k))).unwrap_or(self.stride - 1))
    }

    fn empty_rows(&self) -> [usize; 2] {
        let is_empty = |[width, _]: &&[usize; 2]| *width == 0;
        [
            self.widths.iter().take_while(is_empty).count(),
            self.widths.iter().rev().take_while(is_empty).count(),
        ]
    }

    fn has_holes(&self, labels: usize) -> bool {
        let is_hole = |[width, gap]: &[usize; 2]| *width > 0 && (labels..self.filled).contains(gap);
        self.widths.iter().any(is_hole)
    }
}

fn is_remark(line: &str) -> bool {
    // Spreadsheets write a failed field as #N/A or #VALUE!, and that row is no remark.
    let failed = ["#N/A", "#VALUE!", "#DIV/0!", "#NUM!", "#REF!", "#NAME?", "#NULL!"];
    line.starts_with('#') && !failed.iter().any(|word| line.starts_with(word))
        || line.starts_with("```")
}

/// That of the last line with a value, since titles may have others. None stands for spaces.
fn separator(text: &str) -> Option<u8> {
    let has_value = |line: &str| {
        line.contains(|c: char| c.is_ascii_digit())
            || line.split(|c: char| !c.is_alphabetic()).any(|x| truth(x).is_some())
    };
    let last = text.lines().rfind(|line| !is_remark(line.trim()) && has_value(line))?;
    // Tabs at the ends of a line are empty cells only if they part its values too.
    let last = if last.trim().contains(b"\t;|, ".map(char::from)) { last.trim() } else { last };
    b"\t;|,".iter().copied().find(|separator| last.as_bytes().contains(separator))
}

/// The lines that are neither blank nor remarks.
fn rows(text: &str, separator: Option<u8>) -> impl Iterator<Item = Row> {
    let split = move |line: &str| match separator {
        None => line.split_whitespace().collect(),
        Some(separator) => {
            let mut builder = ReaderBuilder::new();
            builder.delimiter(separator).has_headers(false).buffer_capacity(line.len() + 1);
            // One record, read from a string, cannot fail.
            builder.from_reader(line.as_bytes()).into_records().flatten().next().unwrap_or_default()
        }
    };
    let lines = numbered(text).filter(|(_, text)| !is_remark(text.trim()));
    let rows = lines.map(move |(line, text)| Row { line, fields: split(text) });
    rows.filter(|row| row.width() > 0 || row.fields.len() > 1)
}

impl Row {
    fn field(&self, column: usize) -> &str {
        // A quote after a space is no quote to a CSV reader.
        self.fields.get(column).unwrap_or("").trim().trim_matches('"').trim()
    }

    /// The number of fields up to the last that holds something.
    fn width(&self) -> usize {
        (0..self.fields.len()).rfind(|k| !self.field(*k).is_empty()).map_or(0, |k| k + 1)
    }

    /// Whether it begins with a word, and at least half of it is words.
    fn is_title(&self) -> bool {
        let is_word =
            |field: &&str| field.starts_with(char::is_alphabetic) && number(field).is_err();
        let fields = || (0..self.width()).map(|k| self.field(k)).filter(|field| !field.is_empty());
        fields().next().is_some_and(|field| is_word(&field))
            && 2 * fields().filter(is_word).count() >= fields().count()
    }

    /// Its fields from this one on, as numbers.
    fn numbers(&self, first: usize) -> Vec<f64> {
        (first..self.width()).map(|k| number(self.field(k)).unwrap_or(MISSING)).collect()
    }

    /// How many fields at its start are empty or words.
    fn corner(&self) -> usize {
        (0..self.width())
            .take_while(|k| self.field(*k).is_empty() || number(self.field(*k)).is_err())
            .count()
    }

    /// Whether it heads the columns with their numbers or their coordinates.
    fn numbers_columns(&self, next: &Row) -> bool {
        let is_marked =
            (1..=2).contains(&self.corner()) || self.fields.len() + 1 == next.fields.len();
        let numbers = self.numbers(self.corner());
        let is_from_0 =
            numbers.first() == Some(&0.0) && (counts_up(&numbers) || is_axis(&numbers, is_marked));
        // Smooth counts may rise evenly too, but then so do those of the next row.
        is_from_0
            || is_axis(&numbers, is_marked)
                && (next.width() < 3 || !is_axis(&next.numbers(1), true))
    }

    /// Whether it has a word such as `index` above the labels, and numbers or a series of names after that.
    fn names_its_labels(&self) -> bool {
        let stem = |k: usize| self.field(k).trim_end_matches(|c: char| c.is_ascii_digit());
        let is_a_series = self.width() > 3 && (2..self.width()).all(|k| stem(k) == stem(1));
        self.corner() > 0 && (self.corner() < self.width() || is_a_series && stem(0) != stem(1))
    }
}

/// A value of a mask, as pandas, R and spreadsheets write it.
fn truth(field: &str) -> Option<bool> {
    [true, false]
        .into_iter()
        .find(|value| field.eq_ignore_ascii_case(if *value { "true" } else { "false" }))
}

fn number(field: &str) -> Parsed<f64> {
    if let Ok(whole) = field.parse::<u32>() {
        return Ok(whole.into());
    } else if let Some(value) = truth(field) {
        return Ok(u8::from(value).into());
    } else if matches!(field, "" | "NA" | "N/A" | "#N/A" | "<NA>") {
        return Ok(MISSING);
    }
    let parsed = match field.split_once(',') {
        Some((whole, rest)) if rest.len() == 3 && whole.len() <= 3 && whole != "0" => {
            return Err(format!(
                "{} may have a decimal comma or group thousands: save plain numbers",
                quote(field)
            ));
        }
        Some((whole, fraction)) => format!("{whole}.{fraction}").parse(),
        None => field.parse(),
    };
    parsed.map_err(|_| format!("{} is not a number", quote(field)))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_table_reads_the_same_however_it_is_saved() {
        for (text, notes) in [
            ("1,20,0\n-1,5,600\n", 0),
            ("# from savetxt\n1.0e+00 2.0e+01  0.0e+00\n\n-1.0e+00 5.0e+00 6.0e+02", 0),
            ("sep=;\n1,0;20,0;0\n-1;5;600,00\n;;\n", 2),
            ("\"1\", \"20\", \"0\",\n-1, 5, 600,\n", 1),
            ("Steps, by row\n\nV1\tV2\tV3\n1\t20\t0\n-1\t5\t600\n", 2),
            (",0,1,2\n0,1,20,0\n1,-1,5,600\n", 2),
            ("\"\",\"V1\",\"V2\",\"V3\"\n\"1\",1,20,0\n\"2\",-1,5,600\n", 2),
        ] {
            let counts = parse(text, false).unwrap();
            assert_eq!((counts.size, counts.notes.len()), ([3, 2], notes), "{text}");
            assert_eq!(counts.values, [1.0, 20.0, 0.0, -1.0, 5.0, 600.0], "{text}");
        }
        assert!(
            parse("1,,3\n4,NaN,6", false)
                .unwrap()
                .values
                .iter()
                .skip(1)
                .step_by(3)
                .all(|x| x.is_nan())
        );
    }

    #[test]
    fn what_may_be_misread_is_refused() {
        for (text, cause) in [
            ("1,2\n3\n4,5", "line 2: it has 1 cells, and line 1 has 2"),
            ("1,2\n3,x", "line 2: in cell 2, 'x' is not a number"),
            ("#VALUE!,2\n3,4", "line 1: in cell 1"),
            ("1;1,000\n3;4", "group thousands"),
            ("a,b\n", "no row of numbers"),
            (&format!("x,y,n\n{}", "1,2,3\n".repeat(30)), "seems to list pixels"),
        ] {
            let refusal = parse(text, false).unwrap_err();
            assert!(refusal.contains(cause), "{refusal}");
        }
    }
}
