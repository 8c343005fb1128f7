//! What the program, the prover and the tests need of the checker. They pin its exact version, so
//! this is no public interface. Nothing here can make a [`Verdict`](crate::Verdict).
//!
//! A `Summary` prints as a verdict does, but is only as good as the `Bundle` and the `Derived` that
//! its caller hands over.

#[cfg(feature = "julia")]
pub use crate::rules::{
    cell_graph::{CellMap, Cells, Edges},
    critical_escape, escape_radius,
};
pub use crate::{
    arithmetic::{
        Ball, ComplexBox, Enclosure, FAST_PRECISION, Fit, FourWords, Int, Integers, Interval, Jet,
        Overflow, Scaled, Series, ThinBall, ThinJet, TwoWords, WORD_PRECISION, exactly,
    },
    bundle::{
        admission::{admit_manifest, declared_steps},
        directory::Bundle,
    },
    claims::{
        confirm::{confirm, provable},
        expectation::Expectations,
        numeral, show, statement,
        summary::{Claimed, Summary},
    },
    cli::{
        arguments::{Arguments, shard},
        command::{main, run},
    },
    derive::{
        checking::Shown,
        components::tally_components,
        cover::tally_cover,
        derived::Derived,
        exterior::tally_exterior,
        sampled::{tally_answers, tally_cells, tally_net},
        sums::summed_files,
        tally::Tally,
    },
    dynamics::orbit::Orbit,
    limits::default_limit,
    memory::declared_memory,
    meter::{Meter, STEPS_A_SECOND, weight},
    plane::{
        bitmap::{Bitmap, MARK_LEVEL, MarkedDisc, PIXEL_LEVEL},
        square::{Place, Square},
        status::{PixelStatus, Status},
    },
    rejection::Reason,
    rules::{
        component, disc_cover, dispatch::apply, finding::Finding, goal::Scope, rule::Rule, sample,
        theorem::Theorem,
    },
    stop::{Outcome, Stop},
};
#[cfg(feature = "pictures")]
pub use crate::{
    claims::{
        colours::{CRIMSON, Colour, colour, colour_of_pixel},
        pictures::{captions, captions_for, images},
        times::{Judgement, audited_table, judge},
    },
    derive::{boundary::check_point, times::Table},
    dynamics::reference,
    rules::{
        boundary::{Boundary, Escaped},
        perturbation,
    },
};
#[cfg(feature = "tiles")]
pub use crate::{
    derive::tiles::Tiles,
    plane::{atlas::Atlas, bricks::Block, pixels::Pixels, rect::norms, window::Window},
    rules::{cell_trap, closed_curve, closed_form, formula},
};
