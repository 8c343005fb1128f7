//! The view in which another program took the samples of a table.

use std::path::Path;

use rug::{Rational, ops::Pow};

use super::{audit_request::AuditRequest, values};
use crate::{
    error::{Error, Result},
    notation::{self, Jitter, Program, RUST_FRACTAL_RADIUS, View, counts::Counts, show},
    setting::VIEW,
};

/// The escape radius of Kalles Fraktaler, where no settings say otherwise.
const KALLES_RADIUS: u32 = 10_000;

pub struct TableView<'a> {
    pub request: &'a AuditRequest,
    /// None for a table that was given in memory.
    pub file: Option<&'a Path>,
    pub counts: &'a Counts,
}

impl TableView<'_> {
    /// The user's view, or else the one in the table's file, for a picture of this size. What the table's
    /// file says of its program counts for more than what a view file says.
    pub fn of(&self, size: [u32; 2]) -> Result<View> {
        let (Counts { program, settings, .. }, typed) =
            (self.counts, values::text(&self.request.view));
        let named = settings.as_ref().and_then(|settings| settings.view(size)).transpose();
        let named = named
            .map_err(|cause| Error::Input(format!("the settings in the table's file: {cause}")))?;
        let rotate = self.request.rotate.as_ref();
        let mut view = match (typed, named.map(|named| self.frame(named)).transpose()?) {
            (None, Some(named)) => named,
            (Some(_), Some(named)) => {
                self.against(self.frame(notation::view(typed, size)?)?, named)?
            }
            (_, None) => self.of_program(typed, size)?,
        };
        if *program == Some(Program::Fractint) {
            view = view.with_own_width();
        }
        view.turned(rotate).for_an_audit()
    }

    /// For a table whose file has no view.
    fn of_program(&self, typed: Option<&str>, size: [u32; 2]) -> Result<View> {
        let (program, mut view) = (self.counts.program, notation::view(typed, size)?);
        let own = match program {
            Some(Program::KallesFraktaler) => Some((".kfr", KALLES_RADIUS)),
            Some(Program::RustFractal) => Some((".toml", RUST_FRACTAL_RADIUS)),
            _ => None,
        };
        if let (Some((ending, _)), None) = (own, typed) {
            let why = format!(
                "holds no view: pass {VIEW}, best with the {ending} file that goes with it"
            );
            return Err(Error::about(self.file.unwrap_or(Path::new("the table")), &why));
        }
        if view.sampling.program != program {
            (view.sampling, view.is_downward) = (Default::default(), own.is_some());
            if let (Some((_, radius)), Ok(None)) = (own, &view.stops.escape_radius) {
                view.stops.escape_radius = Ok(Some(radius.into()));
            }
            return Ok(view);
        }
        // Each frame of a zoom has its own height, to the precision of a double.
        let times = self.counts.height.clone().map(|height| height / &view.rect.extent()[1]);
        match times.filter(|times| (times.to_f64() - 1.0).abs() > 1e-9) {
            Some(times) => {
                view.remarks.push(
                    "the table's file gives another zoom than the view's, and that is taken".into(),
                );
                view.magnified(&times)
            }
            None => self.frame(view),
        }
    }

    /// The user's view of a table whose file names one too.
    fn against(&self, mut given: View, named: View) -> Result<View> {
        let named = named.turned(None).for_an_audit()?;
        if given.rect != named.rect {
            given
                .remarks
                .push(format!("the table's file gives another view: {}", show::view(&named.rect)));
        } else if self.request.rotate.is_none() {
            given = named.clone();
        }
        if given.stops.iterations != Ok(None) && named.sampling.program == Some(Program::Mandelcert)
        {
            given.stops.escape_radius = named.stops.escape_radius;
        } else {
            given.stops = named.stops;
        }
        (given.sampling, given.is_downward) = (named.sampling, named.is_downward);
        given.sampling.doubt = 0.0;
        given.shown = named.shown.or(given.shown);
        Ok(given)
    }

    /// Every frame of a zoom of Fraktaler 3 holds the settings of the first. Only its name has its number.
    fn frame(&self, mut view: View) -> Result<View> {
        let (Some(factor), Some(file)) = (view.sampling.zoom_out.take(), self.file) else {
            return Ok(view);
        };
        let digits =
            Path::new(file.file_stem().unwrap_or_default()).extension().and_then(|x| x.to_str());
        let Some(frame) =
            digits.filter(|digits| digits.len() == 8).and_then(|digits| digits.parse::<u32>().ok())
        else {
            let why = "is a frame of a zoom, and only its name can say which: name it as Fraktaler 3 does, \
                       such as zoom.00000002.exr";
            return Err(Error::about(file, why));
        };
        if let Some(Jitter::Fraktaler3 { subframe, .. }) = &mut view.sampling.jitter {
            *subframe = subframe.wrapping_add(frame);
        }
        view.remarks.push(format!("its name says that the table is frame {frame} of a zoom"));
        view.magnified(&power(&factor, frame))
    }
}

/// To some 30 digits, so that a late frame has no longer numbers than it needs.
fn power(base: &Rational, exponent: u32) -> Rational {
    let short = |x: Rational| mandelcert_certs::show::rounded(&x, 30, false);
    let is_vast =
        |x: &Rational| x.numer().significant_bits().max(x.denom().significant_bits()) > 1 << 17;
    let bits = (0..u32::BITS - exponent.leading_zeros()).rev();
    bits.fold(Rational::from(1), |power, bit| match is_vast(&power) {
        true => power,
        false => short(power.square() * base.clone().pow(exponent >> bit & 1)),
    })
}
