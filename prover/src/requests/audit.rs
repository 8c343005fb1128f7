//! The audit of a picture or of a table.

use mandelcert_certs::claims;

use super::{
    audit_outputs::{Found, Outputs},
    audit_request::{AuditRequest, Source, TableReading},
    proof::Proof,
    prover::Prover,
    values,
};
use crate::{
    error::Result,
    notation::{AuditedFile, PictureFile, Shown, Told, counts::Counts},
};

/// What is proved of another program's pixels. Its totals are claims of the bundle.
///
/// ```
/// use mandelcert::{AuditRequest, Prover};
///
/// # let scratch = tempfile::tempdir()?;
/// # let directory = scratch.path().join("audit");
/// let mut request = AuditRequest::of_counts([2, 1], vec![0.0, 4.0]);
/// request.view = Some("0.25 @ 1".into());
/// let audit = Prover::new(directory).audit(request)?;
/// assert_eq!((audit.wrong, audit.wrong_pixels()), (1, &[[1, 0]][..]));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Debug)]
#[non_exhaustive]
pub struct Audit {
    /// The bundle.
    pub proof: Proof,
    /// How many pixels are proved right.
    pub confirmed: u64,
    /// How many are proved wrong.
    pub wrong: u64,
    /// How many of those are proved wrong for every point within the tolerance of their sample. None where
    /// whole pixels are proved, as for most pictures.
    pub glitch: Option<u64>,
    /// How many meet the boundary, where either answer is right. None unless that was asked for.
    pub boundary: Option<u64>,
    /// How many others there are.
    pub undecided: u64,
    pub(crate) found: Found,
}

impl Audit {
    /// The column and the row that each wrong pixel has in the audited picture or table, from 0.
    pub fn wrong_pixels(&self) -> &[[u32; 2]] {
        &self.found.spots
    }

    /// Those of them that are glitches.
    pub fn glitch_pixels(&self) -> &[[u32; 2]] {
        &self.found.glitches
    }

    /// Remarks and hints for people. They are not certified, and their words may change.
    pub fn notes(&self) -> &[String] {
        &self.found.notes
    }
}

impl Prover {
    /// Audits a picture or a table. [`AuditRequest`] has an example.
    pub fn audit(&self, request: AuditRequest) -> Result<Audit> {
        let (checked, found) = self.run(|| {
            let mut request = request;
            let file = match &request.source {
                Source::File(path) => Some(path.clone()),
                Source::Counts(..) => None,
            };
            let output = self.own(values::inputs(&request.view, &request.set).files(&file))?;
            let outputs = Outputs::claim(output, request.map.as_deref())?;
            let TableReading { mask, counts, interior, .. } = request.table;
            let told = Told {
                grays_are_values: mask || counts,
                blank_is_a_value: interior.is_some_and(f64::is_nan),
            };
            let counts = match &mut request.source {
                Source::Counts(size, values) => Counts::given(*size, std::mem::take(values)),
                Source::File(path) => match (AuditedFile::read(path, told), path.clone()) {
                    (AuditedFile::Table(counts), _) => counts,
                    (AuditedFile::Picture(picture), path) => {
                        return super::audit_picture::run(&request, &path, picture, &outputs);
                    }
                },
            };
            let shown = request.set.as_ref().map(|set| values::shown(Some(set), None, None));
            if let Some(Ok(Shown::Rational(_))) = shown {
                let Counts { size, values, notes, .. } = counts?;
                let picture = Ok(PictureFile::of_labels(size, &values, notes));
                let name = file.unwrap_or("the table".into());
                return super::audit_picture::run(&request, &name, picture, &outputs);
            }
            super::audit_table::run(&request, file.as_deref(), counts, &outputs)
        })?;
        let totals = checked.bundle.manifest.claims.audit.clone().unwrap_or_default();
        let claims::Audit { confirmed, wrong, glitch, boundary, undecided, .. } = totals;
        Ok(Audit { proof: Proof(checked), confirmed, wrong, glitch, boundary, undecided, found })
    }
}
