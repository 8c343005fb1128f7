//! The one way to ask the checker about a witness.

use std::sync::LazyLock;

use mandelcert_certs::{Julia, Subject, Tile, Witness, component::Component, witness::Critical};
use mandelcert_check::{
    Options, Rational,
    internal::{
        Boundary, Cells, Finding, Meter, Outcome, Place, ProvedComponent, Scope, Traps, apply,
        component, component_alone, critical_escape,
        sample::{self, Draw},
    },
};

/// The checker's rules, as they stand for one subject.
#[derive(Clone, Copy)]
pub struct Referee<'a> {
    pub subject: &'a Subject,
    /// The proved cells of a Julia set, in which orbits may land.
    pub cells: Option<&'a Cells>,
    /// The same for the traps of cycles.
    pub traps: Option<&'a Traps>,
}

static OPTIONS: LazyLock<Options> = LazyLock::new(Options::default);

impl<'a> Referee<'a> {
    pub const MANDELBROT: Referee<'static> = Referee::of(&Subject::Mandelbrot);

    /// With nothing to land in.
    pub const fn of(subject: &'a Subject) -> Referee<'a> {
        Referee { subject, cells: None, traps: None }
    }

    /// What the witness proves of `place` in at most `steps`, and the steps that it takes.
    pub fn ask(self, witness: &Witness, place: Place, steps: u64) -> Option<(Finding, u64)> {
        self.judge(witness, place, steps).ok()
    }

    /// As `ask`, with the reason for a failure.
    pub fn judge(self, witness: &Witness, place: Place, steps: u64) -> Outcome<(Finding, u64)> {
        let mut meter = Meter { left: steps };
        apply(witness, place, self.scope(), &mut meter).map(|finding| (finding, steps - meter.left))
    }

    pub fn accepts(self, witness: &Witness, place: Place, steps: u64) -> bool {
        self.ask(witness, place, steps).is_some()
    }

    /// The rule `boundary`. None for a polynomial with no escape radius.
    pub fn boundary(self) -> Option<Boundary<'a>> {
        Boundary::of(self.scope()).ok()
    }

    pub fn scope(self) -> Scope<'a> {
        Scope { subject: self.subject, cells: self.cells, traps: self.traps, options: &OPTIONS }
    }
}

/// Whether the witness shows, in at most `steps`, that a critical point escapes.
pub fn critical_escapes(julia: &Julia, witness: &Critical, steps: u64) -> Outcome<()> {
    let (subject, options) = (Subject::Julia(julia.clone()), Options::default());
    critical_escape::check(
        julia,
        witness,
        Scope::new(&subject, &options),
        &mut Meter { left: steps },
    )
}

/// The area that the witness of a component proves, over pi.
pub fn component_area(witness: &Component) -> Option<Rational> {
    let series = component::series(witness, &OPTIONS, &mut Meter { left: u64::MAX }).ok()?;
    let units = component::share(witness, &series.sum);
    Some(Rational::from(units) >> component::AREA_BITS)
}

/// What the witness proves of its one component.
pub fn one_component(witness: &Component) -> Option<ProvedComponent> {
    component_alone(witness, &Options::default(), &mut Meter { left: u64::MAX }).ok()
}

/// The steps in which the point of a sample's stratum is seen to escape, within about so many turns of
/// its orbit, with numbers of so many words.
pub fn sample_escapes(draw: &Draw, stratum: Tile, words: u32, turns: u64) -> Outcome<u64> {
    let options = Options::default();
    let steps = (turns + 32) * sample::cost(sample::admit_words(words, &options)?);
    let mut meter = Meter { left: steps };
    sample::check(draw, stratum, words, &options, &mut meter).map(|()| steps - meter.left)
}
