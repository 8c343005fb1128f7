//! What the program, the prover and the tests need of the checker. They pin its exact version, so
//! this is no public interface. Nothing here can make a [`Verdict`](crate::Verdict).
//!
//! A `Summary` prints as a verdict does, but is only as good as the `Bundle` and the `Derived` that
//! its caller hands over.

#[cfg(feature = "julia")]
pub use crate::{
    arithmetic::gaussian::{self, Gaussian},
    derive::cycles::check as check_cycles,
    dynamics::{
        sphere::{Cap, Sphere},
        trap::{Trap, Traps},
    },
    rules::{
        basin::first_cap,
        cell_graph::{CellMap, Cells, Edges},
        connected, critical_escape,
        cycle::CycleMap,
        escape_radius,
        petals::Germ,
    },
};
pub use crate::{
    arithmetic::{
        Ball, ComplexBox, Enclosure, FAST_PRECISION, Fit, FourWords, Int, Integers, Interval, Jet,
        Overflow, Scaled, Series, ThinBall, ThinJet, TwoWords, Words, exactly, pi_from_below,
    },
    bundle::Bundle,
    claims::{confirm::confirm, statement},
    cli::{
        arguments::Arguments,
        command::{main, run},
        expectation::Expectations,
    },
    derive::{
        checking::{Shown, Watch},
        components::tally_components,
        cover::tally_cover,
        derived::Derived,
        exterior::tally_exterior,
        hits::tally_hits,
        sampled::{tally_answers, tally_net, tally_strata},
        tally::Tally,
    },
    dynamics::orbit::Orbit,
    kinds::{BundleKind, area::Area as AreaKind, declared_steps},
    limits::default_limit,
    memory::declared_memory,
    meter::{Meter, STEPS_A_SECOND, move_steps, weight},
    plane::{
        bitmap::{Bitmap, MARK_LEVEL, MarkedDisc, PIXEL_LEVEL},
        square::{Place, Square},
        status::{PixelStatus, Status},
    },
    rejection::Reason,
    rules::{
        component, disc_cover,
        dispatch::apply,
        finding::{Cycle as ProvedCycle, Finding},
        goal::Scope,
        hit,
        rule::Rule,
        sample,
        theorem::Theorem,
    },
    stop::{Outcome, Stop},
    summary::{Claimed, Summary},
};
#[cfg(feature = "pictures")]
pub use crate::{
    claims::colours::{CRIMSON, Colour, colour, colour_of_pixel},
    derive::{
        boundary::check_point,
        derived::{Component as ProvedComponent, Table as ProvedTable},
        times::jittered,
    },
    dynamics::{
        question::{Follow, Question, Reach},
        reference,
    },
    kinds::{
        component::alone as component_alone,
        picture::{captions, shown},
        table::{Judgement, Table as TableKind, Theirs, audited_table, judge},
    },
    plane::samples::Samples,
    rules::{
        boundary::{Boundary, Escaped},
        method,
    },
};
#[cfg(feature = "tiles")]
pub use crate::{
    derive::tiles::Tiles,
    plane::{atlas::Atlas, bricks::Block, patch::Patch, pixels::Pixels, rect::norms},
    rules::{cell_trap, closed_curve, closed_form, formula},
};

impl Reason {
    pub fn of(rejection: &crate::Rejection) -> Reason {
        rejection.reason
    }
}
