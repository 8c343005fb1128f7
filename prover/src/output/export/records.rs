//! Rows with named columns, as CSV with a header or as a structured NumPy array.

use std::io::{self, Write};

use mandelcert_certs::show;
use mandelcert_check::internal::{PixelStatus, Status};
use npyz::{DType, DTypeError, Field, TypeWrite, WriteOptions, WriterBuilder};
use rug::{Integer, Rational};

use super::format::{Format, Written, class};
use crate::bundle::decimal;

/// The digits that a bound keeps in a CSV file.
const DIGITS: i32 = 15;

pub enum Cell {
    Exact(Rational),
    /// Bounds, which are rounded outward.
    Lower(Option<Rational>),
    Upper(Option<Rational>),
    Count(Option<u64>),
    Class(PixelStatus),
}

impl Cell {
    fn text(&self) -> String {
        let bound = |value: &Option<Rational>, up| {
            value.as_ref().map(|x| plain(&show::rounded(x, DIGITS, up)))
        };
        match self {
            Cell::Exact(value) => plain(value),
            Cell::Lower(value) => bound(value, false).unwrap_or_default(),
            Cell::Upper(value) => bound(value, true).unwrap_or_default(),
            Cell::Count(count) => count.map(|n| n.to_string()).unwrap_or_default(),
            Cell::Class(PixelStatus::Whole(Status::Inside(_))) => "inside".into(),
            Cell::Class(PixelStatus::Whole(Status::Outside)) => "outside".into(),
            Cell::Class(PixelStatus::Whole(Status::Unknown)) => "unknown".into(),
            Cell::Class(PixelStatus::Boundary) => "boundary".into(),
        }
    }

    fn numpy_type(&self) -> &'static str {
        match self {
            Cell::Exact(_) | Cell::Lower(_) | Cell::Upper(_) => "<f8",
            Cell::Count(_) => "<i8",
            Cell::Class(_) => "|i1",
        }
    }

    fn write(&self, out: &mut impl Write) -> io::Result<()> {
        // `to_f64` rounds toward 0, and no bound is negative.
        let above =
            |x: &Rational| Some(x.to_f64()).filter(|y| *x == *y).unwrap_or(x.to_f64().next_up());
        match self {
            Cell::Exact(value) => out.write_all(&nearest(value).to_le_bytes()),
            Cell::Lower(value) => {
                out.write_all(&value.as_ref().map_or(f64::NAN, Rational::to_f64).to_le_bytes())
            }
            Cell::Upper(value) => {
                out.write_all(&value.as_ref().map_or(f64::NAN, above).to_le_bytes())
            }
            Cell::Count(count) => out.write_all(&count.unwrap_or(0).to_le_bytes()),
            Cell::Class(status) => out.write_all(&class(*status).to_le_bytes()),
        }
    }
}

fn nearest(value: &Rational) -> f64 {
    let inner = value.to_f64();
    let outer = if *value < 0 { inner.next_down() } else { inner.next_up() };
    let middle =
        Rational::from_f64(inner).zip(Rational::from_f64(outer)).map(|(a, b)| (a + b) / 2u8);
    if middle.is_some_and(|middle| value.cmp_abs(&middle).is_gt()) { outer } else { inner }
}

/// A decimal with all its digits where one terminates, since any program reads that, and otherwise `n/d`.
fn plain(value: &Rational) -> String {
    let (odd, twos) = value.denom().clone().remove_factor(&Integer::from(2));
    match odd.remove_factor(&Integer::from(5)) {
        (rest, fives) if rest == 1 && !value.is_integer() => decimal::down(value, twos.max(fives)),
        _ => value.to_string(),
    }
}

/// The bytes of one row of a NumPy array.
struct Record<'a>(&'a [u8]);

struct Verbatim<'a>(std::marker::PhantomData<Record<'a>>);

impl<'a> TypeWrite for Verbatim<'a> {
    type Value = Record<'a>;

    fn write_one<W: Write>(&self, mut out: W, Record(bytes): &Record) -> io::Result<()> {
        out.write_all(bytes)
    }
}

impl<'a> npyz::Serialize for Record<'a> {
    type TypeWriter = Verbatim<'a>;

    fn writer(_: &DType) -> Result<Verbatim<'a>, DTypeError> {
        Ok(Verbatim(std::marker::PhantomData))
    }
}

/// All rows have the same columns.
pub struct Records {
    format: Format,
    columns: Vec<(&'static str, &'static str)>,
    count: usize,
    bytes: Vec<u8>,
}

impl Records {
    pub fn new(format: Format) -> Records {
        Records { format, columns: Vec::new(), count: 0, bytes: Vec::new() }
    }

    pub fn push(&mut self, row: &[(&'static str, Cell)]) -> io::Result<()> {
        let line = |fields: Vec<String>| fields.join(",") + "\n";
        if self.count == 0 {
            self.columns = row.iter().map(|(name, cell)| (*name, cell.numpy_type())).collect();
            let header = line(row.iter().map(|(name, _)| name.to_string()).collect());
            self.bytes.extend(header.bytes().filter(|_| self.format == Format::Csv));
        }
        self.count += 1;
        match self.format {
            Format::Csv => self
                .bytes
                .write_all(line(row.iter().map(|(_, cell)| cell.text()).collect()).as_bytes()),
            Format::Npy | Format::Exr => {
                row.iter().try_for_each(|(_, cell)| cell.write(&mut self.bytes))
            }
        }
    }

    pub fn finish(self) -> Written {
        if self.format == Format::Csv {
            return Ok(self.bytes);
        }
        let field = |(name, kind): &(&str, &str)| {
            Ok(Field { name: name.to_string(), dtype: DType::new_scalar(kind.parse()?) })
        };
        let fields =
            self.columns.iter().map(field).collect::<Result<_, npyz::ParseTypeStrError>>()?;
        let (mut bytes, each) = (Vec::new(), self.bytes.len() / self.count.max(1));
        let options = WriteOptions::new().dtype(DType::Record(fields)).shape(&[self.count as u64]);
        let mut writer = options.writer(&mut bytes).begin_nd()?;
        writer.extend(self.bytes.chunks(each.max(1)).map(Record))?;
        writer.finish()?;
        Ok(bytes)
    }
}
