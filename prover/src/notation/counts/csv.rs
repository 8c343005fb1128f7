//! A table as text: one line for each row of pixels.

use std::{io::Read, mem::replace};

use csv::{ReaderBuilder, StringRecord};

use super::table::{BYTES_A_PIXEL, Counts, MAX_PIXELS, MISSING, shape};
use crate::notation::{
    refusal::{Parsed, at_line, quote},
    text::{self, numbered},
};

/// A table with a header and at most so many columns is taken for a list of pixels, and refused.
const FEW_COLUMNS: usize = 5;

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

pub fn parse(text: &str) -> Parsed<Counts> {
    let separator = separator(text);
    let most = count_fields(text, separator);
    admit_fields("about", most)?;
    let mut notes = Vec::new();
    let mut rows = rows(text, separator).peekable();
    let (mut has_header, mut has_labels) = (false, false);
    while let Some(row) = rows.next_if(|row| row.is_title() || !has_header && row.numbers_columns())
    {
        notes.push(format!("line {} is a title or a header, and is left out", row.line));
        if row.width() > 1 {
            (has_header, has_labels) = (true, row.field(0).is_empty());
        }
    }
    if has_labels {
        notes.push("the first column has no heading, and is left out as the rows' labels".into());
    }
    // Where every line ends with a separator, the last field is no pixel.
    let (mut fields, mut filled, mut height) = (None, 0, 0);
    let mut values = Vec::with_capacity(most as usize);
    for row in rows {
        let (first, expected) = *fields.get_or_insert((row.line, row.fields.len()));
        if row.fields.len() != expected {
            let cause =
                format!("it has {} cells, and line {first} has {expected}", row.fields.len());
            return Err(at_line(row.line, cause));
        }
        (filled, height) = (row.width().max(filled), height + 1);
        for column in usize::from(has_labels)..expected {
            let refusal = |cause| at_line(row.line, format!("in cell {}, {cause}", column + 1));
            values.push(number(row.field(column)).map_err(refusal)?);
        }
    }
    let (_, fields) = fields.ok_or("it has no row of numbers")?;
    let [stride, width] = [fields, filled].map(|count| count.saturating_sub(has_labels.into()));
    if has_header && width <= FEW_COLUMNS && height > 4 * FEW_COLUMNS as u64 {
        return Err("it seems to list pixels: save one line for each row of the picture".into());
    }
    let size = shape(width as u64, height)?;
    if width < stride {
        values = values.chunks(stride).flat_map(|row| &row[..width]).copied().collect();
        notes.push("the empty cells at the end of every line are left out".into());
    }
    Ok(Counts::bare(size, values, notes))
}

fn is_remark(line: &str) -> bool {
    // Spreadsheets write a failed field as #N/A or #VALUE!, and that row is no remark.
    let failed = ["#N/A", "#VALUE!", "#DIV/0!", "#NUM!", "#REF!", "#NAME?", "#NULL!"];
    line.starts_with('#') && !failed.iter().any(|word| line.starts_with(word))
        || line.starts_with("```")
}

/// That of the last line with a digit, since titles may have others. None stands for spaces.
fn separator(text: &str) -> Option<u8> {
    let is_data = |line: &&str| !is_remark(line) && line.contains(|c: char| c.is_ascii_digit());
    let last = text.lines().map(str::trim).rfind(is_data)?;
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
    lines.map(move |(line, text)| Row { line, fields: split(text) }).filter(|row| row.width() > 0)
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

    /// Whether it is 0, 1, 2 and so on, as pandas heads its columns.
    fn numbers_columns(&self) -> bool {
        let first = usize::from(self.field(0).is_empty());
        self.width() > 3 && (first..self.width()).all(|k| self.field(k).parse() == Ok(k - first))
    }
}

fn number(field: &str) -> Parsed<f64> {
    if matches!(field, "" | "NA" | "N/A" | "#N/A") {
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
            ("sep=;\n1,0;20,0;0\n-1;5;600,00\n;;\n", 1),
            ("\"1\", \"20\", \"0\",\n-1, 5, 600,\n", 1),
            ("Steps, by row\n\nV1\tV2\tV3\n1\t20\t0\n-1\t5\t600\n", 2),
            (",0,1,2\n0,1,20,0\n1,-1,5,600\n", 2),
            ("\"\",\"V1\",\"V2\",\"V3\"\n\"1\",1,20,0\n\"2\",-1,5,600\n", 2),
        ] {
            let counts = parse(text).unwrap();
            assert_eq!((counts.size, counts.notes.len()), ([3, 2], notes), "{text}");
            assert_eq!(counts.values, [1.0, 20.0, 0.0, -1.0, 5.0, 600.0], "{text}");
        }
        assert!(
            parse("1,,3\n4,NaN,6").unwrap().values.iter().skip(1).step_by(3).all(|x| x.is_nan())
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
            let refusal = parse(text).unwrap_err();
            assert!(refusal.contains(cause), "{refusal}");
        }
    }
}
