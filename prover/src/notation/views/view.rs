//! A view, with all that its file says.

use mandelcert_certs::Rect;
use mandelcert_check::internal::Samples;
use rug::Rational;

use super::{
    saved::{Distortion, Sampling, Saved, Stops, Width},
    shown::Shown,
    turn::Turn,
};
use crate::{
    error::{Error, Result},
    notation::{algebra::check_digits, refusal::Parsed, show},
    numeric::{around, middle},
    progress::note,
    setting::{ROTATE, VIEW},
};

#[derive(Clone, Debug, PartialEq)]
pub struct View {
    /// Before it is turned.
    pub rect: Rect,
    /// What else the user should know of the view.
    pub remarks: Vec<String>,
    pub stops: Stops,
    pub sampling: Sampling,
    /// What a file shows in it.
    pub shown: Option<Shown>,
    /// Whether the file's program draws the imaginary axis downward.
    pub is_downward: bool,
    /// Whether a typed view differs in shape from the picture.
    pub is_stretched: bool,
    /// A file's view is upright until [`View::turned`] has followed its distortion.
    turn: Turn,
    distortion: Option<Distortion>,
    /// The width of the program's own picture, if that is another, and whether its file states it.
    own_width: Option<(Rational, bool)>,
}

impl View {
    pub(super) fn plain(rect: Rect, aspect: &Rational) -> View {
        let [width, height] = rect.extent();
        let (remarks, sampling, shown, is_downward, turn, distortion, own_width) =
            Default::default();
        let (stops, is_stretched) = (Stops::NONE, width != height * aspect);
        View {
            rect,
            remarks,
            stops,
            sampling,
            shown,
            is_downward,
            is_stretched,
            turn,
            distortion,
            own_width,
        }
    }

    /// Keeps the file's centre, and takes the sides that make pixels square.
    pub(super) fn fitted(saved: Saved, aspect: &Rational) -> Parsed<View> {
        let Saved {
            shown, centre, drawn_downward_by, distortion, stops, sampling, mut notes, ..
        } = saved;
        let (height, own_width) = match saved.width {
            Width::AtLeast(width) => (saved.height.max(width / aspect), None),
            Width::Free => (saved.height, None),
            Width::Fixed(width) => (saved.height, Some((width, true))),
            Width::Usual(width) => (saved.height, Some((width, false))),
        };
        let width = Rational::from(&height * aspect);
        let own_width = own_width.filter(|(theirs, _)| *theirs != width);
        let rect = around(centre, [width, height]);
        check_digits(&rect)?;
        if let Some(program) = drawn_downward_by {
            notes.push(format!("{program} draws the imaginary axis downward; we draw it upward"));
        }
        let (shown, is_downward, plain) =
            (Some(shown), drawn_downward_by.is_some(), View::plain(rect, aspect));
        Ok(View {
            remarks: notes,
            stops,
            sampling,
            shown,
            is_downward,
            distortion,
            own_width,
            ..plain
        })
    }

    /// The view whose pixels lie so far apart about the centre of this one.
    pub(super) fn with_lattice(
        self,
        [across, down]: [[Rational; 2]; 2],
        size: [u32; 2],
    ) -> Parsed<View> {
        let pitch = across.iter().map(|part| part.clone().abs()).max().filter(|pitch| *pitch > 0);
        let pitch = pitch.ok_or("its columns lie upon each other")?;
        let rect = around(middle(&self.rect), size.map(|count| pitch.clone() * count));
        let turn = Turn::scaling(pitch.clone().recip(), -pitch.recip()).then(&Turn([across, down]));
        let distortion =
            Distortion::of(None, Some("the view is rotated or skewed".into()), Some(turn));
        Ok(View { rect, distortion, is_stretched: false, ..self })
    }

    /// How our picture differs from what the user may expect.
    pub fn notes(&self) -> Vec<String> {
        let upright =
            |x: &Distortion| format!("{}; we take the upright view about its centre", x.how);
        let width = self.own_width.iter().filter(|(_, is_stated)| *is_stated).map(|(theirs, _)| {
            let stretched = show::view(&self.clone().with_own_width().rect);
            let [theirs, ours] = [theirs, &self.rect.extent()[0]].map(show::number);
            format!(
                "the file's width is {theirs}; square pixels make ours {ours}. For the file's own \
                 rectangle, pass {VIEW} '{stretched}', and give its other settings as flags"
            )
        });
        let stretched = "the view and the picture differ in shape, so pixels are not square";
        let stretched = self.is_stretched.then(|| stretched.into());
        self.distortion
            .iter()
            .map(upright)
            .chain(width)
            .chain(stretched)
            .chain(self.remarks.clone())
            .collect()
    }

    /// The rectangle, once the notes are reported.
    pub fn noted(self) -> Rect {
        self.notes().iter().for_each(|text| note(format_args!("note: {text}")));
        self.rect
    }

    /// Adds a note if the file shows another set than the one that we draw.
    pub fn used_for(mut self, ours: &Shown) -> View {
        if let Some(theirs) = self.shown.as_ref().filter(|theirs| *theirs != ours) {
            self.remarks.push(format!("the view's file shows {theirs}, and we draw {ours}"));
        }
        self
    }

    /// As wide as its program draws it, even if the pixels are then not square.
    pub fn with_own_width(mut self) -> View {
        if let Some((width, _)) = self.own_width.take() {
            let [_, height] = self.rect.extent();
            self.rect = around(middle(&self.rect), [width, height]);
        }
        self
    }

    /// With each side so many times as long.
    pub fn magnified(self, times: &Rational) -> Result<View> {
        let rect = around(middle(&self.rect), self.rect.extent().map(|side| side * times));
        check_digits(&rect).map_err(Error::Input)?;
        Ok(View { rect, ..self })
    }

    /// Rotated by so many degrees counterclockwise, or else turned as its file says, if that can be followed.
    pub fn turned(mut self, degrees: Option<&Rational>) -> View {
        if let Some(degrees) = degrees {
            (self.turn, self.distortion) = (Turn::rotation(degrees), None);
        } else if let Some(Distortion { turn: Some(turn), .. }) =
            self.distortion.take_if(|x| x.turn.is_some())
        {
            self.turn = turn;
        }
        self
    }

    /// What follows the rectangle where the view is repeated.
    pub fn turned_words(&self) -> String {
        let Turn([one, i]) = &self.turn;
        let degrees = |[x, y]: &[Rational; 2]| {
            (libm::atan2(y.to_f64(), x.to_f64()).to_degrees() * 1e6).round() / 1e6
        };
        match one[0] == i[1] && one[1] == -i[0].clone() {
            _ if self.is_upright() => String::new(),
            true => format!(", rotated by {} degrees", degrees(one)),
            false => format!(
                ", skewed so that its rows run at {} degrees and its columns at {}",
                degrees(one),
                degrees(i)
            ),
        }
    }

    pub fn is_upright(&self) -> bool {
        self.turn == Turn::default()
    }

    /// Refuses a view whose program put its pixels elsewhere than we would.
    pub fn for_an_audit(self) -> Result<View> {
        let Some(Distortion { how, .. }) = &self.distortion else { return Ok(self) };
        let advice = match how.ends_with("rotated") {
            true => &format!(": give the angle with {ROTATE}"),
            false => "",
        };
        Err(Error::Input(format!(
            "in the view's settings, {how}, in a way that an audit does not follow{advice}"
        )))
    }

    /// The centres of its pixels.
    pub fn samples(&self, size: [u32; 2]) -> Samples {
        self.samples_of(&self.rect, size)
    }

    /// The same for a rectangle that is turned with the view.
    pub fn samples_of(&self, rect: &Rect, size: [u32; 2]) -> Samples {
        let (Samples { centre, across, down, .. }, origin) =
            (Samples::of(rect, size, None), middle(&self.rect));
        let moved = self.turn.of(&[0, 1].map(|k| centre[k].clone() - &origin[k]));
        let centre = [0, 1].map(|k| origin[k].clone() + &moved[k]);
        Samples {
            centre,
            across: self.turn.of(&across),
            down: self.turn.of(&down),
            size,
            jitter: None,
        }
    }
}
