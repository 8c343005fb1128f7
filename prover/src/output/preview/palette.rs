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
        let log = |above: u32| libm::log(f64::from(above + 1));
        let span = most.saturating_sub(least);
        let scale = log(span).max(1.0);
        let dusk = move |above: u32| ramp(&DUSK, log(above) / scale);
        // A logarithm for each pixel would take a fifth of a quick preview's time.
        let usual: Vec<Colour> = (0..=span.min(1 << 12)).map(dusk).collect();
        move |height| match self {
            _ if height == MEMBER => [0; 3],
            Palette::Log => usual
                .get((height - least) as usize)
                .copied()
                .unwrap_or_else(|| dusk(height - least)),
            Palette::Gray => [255 - 16 * (height.saturating_sub(1) % 16) as u8; 3],
            Palette::Bands if (limit - height).is_multiple_of(2) => [0; 3],
            Palette::Bands | Palette::Plain => [255; 3],
            Palette::Equalised => equalised.colour(height),
        }
    }
}
