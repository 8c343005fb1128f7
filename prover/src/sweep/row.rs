//! One parameter of a sweep, and its line in the table.

use rug::Rational;

use crate::notation::show;

pub const HEADER: &str = "re,im,level,lower,upper,connected,\
    series_not_certified,box_dimension_not_certified,bundle,digest";

pub struct Sweep {
    /// The first and the last c, as real and imaginary parts.
    pub ends: [[Rational; 2]; 2],
    pub count: u32,
    pub level: u32,
    /// Of Milnor's series.
    pub terms: usize,
}

pub struct SweepRow {
    pub c: [Rational; 2],
    /// As the checker's verdict prints them.
    pub bounds: [String; 2],
    pub series: Option<f64>,
    pub connected: Option<bool>,
    pub dimension: Option<f64>,
    pub bundle: String,
    pub digest: String,
}

impl SweepRow {
    pub fn line(&self, level: u32) -> String {
        let SweepRow { bounds: [lower, upper], bundle, digest, .. } = self;
        let connected = self.connected.map_or("unknown".to_owned(), |known| known.to_string());
        let series = self.series.map_or(String::new(), |area| format!("{area:.6}"));
        let dimension = self.dimension.map_or(String::new(), |estimate| format!("{estimate:.3}"));
        let key = key(&self.c, level);
        format!("{key}{lower},{upper},{connected},{series},{dimension},{bundle},{digest}")
    }
}

/// How the line of a parameter begins.
pub fn key([re, im]: &[Rational; 2], level: u32) -> String {
    format!("{},{},{level},", show::number(re), show::number(im))
}
