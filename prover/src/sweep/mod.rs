//! Certified bounds on the area of K along a segment of parameters, one bundle for each.

mod plot;
pub mod row;
mod series;

use mandelcert_certs::Rect;
use rug::Rational;

use self::row::{HEADER, Sweep, SweepRow, key};
use crate::{
    bundle::{Output, holds_work},
    disk::{LONGEST_FILE, read_beside, write_atomically},
    error::Result,
    julia::{Aim, Refinement, prove, quadratic, subject},
    memory,
    numeric::rough_middle,
    output::destination::keeps_its_columns,
    progress::Task,
};

pub const TABLE: &str = "area.csv";
pub const PLOT: &str = "area.svg";

impl Sweep {
    /// Writes the bundles, the table and the plot, and gives the table.
    pub fn run(&self, output: &Output) -> Result<String> {
        self.claim(output)?;
        memory::admit(format_args!("a series of {} terms", self.terms), series::bytes(self.terms))?;
        output.clear_workshop(&[])?;
        let progress = Task::new("sweep", self.count.into());
        let row = |k| self.row(k, output).inspect(|_| progress.advance(1));
        let rows = (0..self.count).map(row).collect::<Result<Vec<SweepRow>>>()?;
        let lines = rows.iter().map(|row| row.line(self.level));
        let table = lines.fold(format!("{HEADER}\n"), |table, line| table + &line + "\n");
        write_atomically(&output.directory.join(TABLE), table.as_bytes())?;
        write_atomically(
            &output.directory.join(PLOT),
            plot::svg(&rows, self.level, self.terms)?.as_bytes(),
        )?;
        Ok(table)
    }

    /// The directory may hold only what this very sweep writes. Each bundle guards itself.
    fn claim(&self, output: &Output) -> Result<()> {
        let directory = &output.directory;
        if output.is_forced() {
            return Ok(());
        }
        let read =
            |name: &str| read_beside(&directory.join(name), LONGEST_FILE).unwrap_or_default();
        let [stored, plot] =
            [TABLE, PLOT].map(|name| String::from_utf8_lossy(&read(name)).into_owned());
        let lines = stored.lines().skip(1);
        let same = keeps_its_columns(&directory.join(TABLE), &[HEADER])
            && lines.clone().count() == self.count as usize
            && lines.zip(0..).all(|(line, k)| line.starts_with(&key(&self.c(k), self.level)));
        let is_ours = |name: &String| match name.as_str() {
            TABLE => same,
            PLOT => same && plot::is_as_drawn(&plot),
            _ => (0..self.count).any(|k| *name == bundle_name(k)),
        };
        match output.names()?.iter().all(is_ours) && !holds_work(directory) {
            true => Ok(()),
            false => Err(output.occupied("another sweep, or other files")),
        }
    }

    fn c(&self, k: u32) -> [Rational; 2] {
        let ([first, last], share) = (&self.ends, Rational::from((k, (self.count - 1).max(1))));
        [0, 1].map(|part| Rational::from(&last[part] - &first[part]) * &share + &first[part])
    }

    fn row(&self, k: u32, output: &Output) -> Result<SweepRow> {
        let (c, bundle) = (self.c(k), bundle_name(k));
        let point = Rect::point(&c[0], &c[1]);
        let (near, julia) = (rough_middle(&point), subject(quadratic(point))?);
        let output = output.within(&bundle)?;
        let (draft, census) = prove(&julia, Refinement::at(self.level), Aim::Area, &output)?;
        let checked = draft.finish()?.bundle;
        let (area, connected) =
            (checked.manifest.claims.area.unwrap_or_default(), checked.manifest.claims.connected);

        Ok(SweepRow {
            bounds: [area.lower, area.upper].map(Option::unwrap_or_default),
            series: (connected != Some(false)).then(|| series::area(near, self.terms)).flatten(),
            dimension: census.dimension(),
            digest: checked.digest,
            c,
            connected,
            bundle,
        })
    }
}

fn bundle_name(k: u32) -> String {
    format!("c-{k:04}")
}
