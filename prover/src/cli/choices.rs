//! The words with which a user chooses among the variants of an enum.

use clap::{ValueEnum, builder::PossibleValue};

use crate::{
    area::upper::Exterior,
    mandelbrot::picture::Rules,
    output::{
        audit::counts::{Rounding, Sample},
        preview::Palette,
        render::Shade,
    },
};

/// Takes each variant with its word, its other words and its help.
macro_rules! choices {
    ($enum:ident: $($variant:ident $word:literal [$($alias:literal),*] $help:literal,)*) => {
        impl ValueEnum for $enum {
            fn value_variants<'a>() -> &'a [Self] {
                &[$($enum::$variant),*]
            }

            fn to_possible_value(&self) -> Option<PossibleValue> {
                Some(match self {
                    $($enum::$variant => PossibleValue::new($word)$(.alias($alias))*.help($help),)*
                })
            }
        }
    };
}

choices!(Rules:
    Koebe "koebe" [] "Discs from Koebe's theorem, closed forms and closed curves",
    Boxes "boxes" [] "Rawnsley's box orbits",
    Cells "cells" [] "Meidlinger's cell traps",
);

choices!(Exterior:
    Cover "cover" ["covers", "discs"] "Discs from Bieberbach's inequality: faster and smaller for a tight bound",
    Tiles "tiles" [] "One orbit for each tile, which mandelcert-verified and older checkers can read",
);

choices!(Palette:
    Log "log" ["logarithmic"] "Colours by the logarithm of the escape time",
    Gray "gray" ["grey"] "Sixteen shades from white toward black, repeated",
    Bands "bands" ["banding", "monochrome"] "Monochrome banding: black and white by turns",
    Plain "plain" ["bw"] "White for every point that escapes, as `audit` reads it",
    Equalised "equalised" ["equalized"] "The colours that `render` gives to escape times",
);

choices!(Sample:
    Centre "centre" ["center"] "At the centre of each pixel",
    Corner "corner" [] "At the corner of each pixel that is toward the file's first row and column",
    Ends "ends" ["linspace"] "Evenly from one edge of the view to the other, both included",
    Kalles "kalles" [] "As `corner` along a side with an even count of pixels, otherwise as `centre`",
    RustFractal "rust-fractal" [] "From the first corner, and as far apart as `ends` has them in a column",
);

choices!(Rounding:
    Down "down" ["floor"] "To the whole number below",
    Up "up" ["ceil"] "To the whole number above",
    Nearest "nearest" [] "To the nearest whole number",
);

choices!(Shade:
    Distance "distance" []
        "Inside by period or basin, outside by the distance to the nearest pixel that is not",
    Escape "escape" ["step", "steps"]
        "Inside by period or basin, outside by the escape time of the pixel's centre",
    Smooth "smooth" [] "For escape times: with no bands, by fractions of an iteration that are not certified",
    Period "period" ["basin"] "Inside by period or basin, outside white",
    Rule "rule" [] "By the rule that proved the pixel",
    Plain "plain" [] "The colours of a certified picture: black or a basin's, white and gray",
    Boundary "boundary" ["julia", "julia-set"]
        "The Julia set alone, or the boundary of M: it lies in the black pixels",
);
