//! A view as a user types it.

use mandelcert_certs::Rect;
use rug::Rational;

use super::view::View;
use crate::{
    notation::{
        algebra::check_digits,
        refusal::Parsed,
        values::{point_or_box, real},
    },
    numeric::{around, is_point, middle},
};

pub const FORMS: &str = "write 'CENTRE @ WIDTH', a box such as '[-2,1]+[-1,1]i', or a .kfr, .toml, .par, .xpf, .fct or .upr file";

pub fn typed(text: &str, aspect: &Rational) -> Parsed<View> {
    let rect = match text.split_once('@') {
        Some((centre, extent)) => centred(centre, extent, aspect)?,
        None if text.contains('[') => point_or_box(text)?,
        None if point_or_box(text).is_ok() => return Err(format!("it has no width: {FORMS}")),
        None => return Err(FORMS.into()),
    };
    check_digits(&rect)?;
    let [width, height] = rect.extent();
    if width <= 0 || height <= 0 {
        return Err("its width and its height must be more than 0".into());
    }
    Ok(View::plain(rect, aspect))
}

fn centred(centre: &str, extent: &str, aspect: &Rational) -> Parsed<Rect> {
    let centre = point_or_box(centre).map_err(|cause| format!("in the centre, {cause}"))?;
    if !is_point(&centre) {
        return Err("its centre is a box, and must be a point".into());
    }
    let (width, height) = extent.split_once(['x', 'X']).unzip();
    let width = real(width.unwrap_or(extent)).map_err(|cause| format!("in the width, {cause}"))?;
    let height = match height {
        Some(height) => real(height).map_err(|cause| format!("in the height, {cause}"))?,
        None => Rational::from(&width / aspect),
    };
    Ok(around(middle(&centre), [width, height]))
}
