//! From heights to colours. Members are black in every palette, and only `Bands` draws others so.

use mandelcert_check::internal::Colour;

use crate::{
    numeric::MEMBER,
    output::{canvas::ramp, equalised::Equalised},
};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Palette {
    Log,
    Gray,
    Bands,
    Plain,
    /// The colours of `render` for escape times.
    Equalised,
}

const DUSK: [Colour; 6] =
    [[8, 16, 64], [24, 80, 176], [130, 200, 240], [255, 250, 230], [255, 176, 32], [150, 40, 24]];

impl Palette {
    /// The colour of each height, in a picture that has these heights.
    pub fn colours(self, heights: &[u32], limit: u32) -> impl Fn(u32) -> Colour + use<> {
        let escaping = || heights.iter().copied().filter(|height| *height != MEMBER);
        let [least, most] = escaping().fold([MEMBER, 0], |[a, b], n| [a.min(n), b.max(n)]);
        let equalised = Equalised::over(escaping().take_while(|_| self == Palette::Equalised));
        let log = move |height: u32| libm::log(f64::from(height - least + 1));
        move |height| match self {
            _ if height == MEMBER => [0; 3],
            Palette::Log => ramp(&DUSK, log(height) / log(most).max(1.0)),
            Palette::Gray => [255 - 16 * (height.saturating_sub(1) % 16) as u8; 3],
            Palette::Bands if (limit - height).is_multiple_of(2) => [0; 3],
            Palette::Bands | Palette::Plain => [255; 3],
            Palette::Equalised => equalised.colour(height),
        }
    }
}
