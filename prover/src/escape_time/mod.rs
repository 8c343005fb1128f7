//! Escape-time pictures: the exact step at which the orbit of each pixel's centre escapes.
//!
//! There is no search apart from the checker's rule. Each pass runs it on the pixels that are still
//! unknown, with more bits than the pass before, and what it proves becomes a part.

mod methods;
mod pass;
mod reference;

use mandelcert_certs::{
    Rect, Region, Role, Subject,
    manifest::Bailout,
    part,
    times::{Audited, Entry, Times, UNKNOWN},
};
use mandelcert_check::{
    Options, Rejection,
    internal::{
        Bundle, Derived, Rule,
        perturbation::{Question, admit, move_steps, setup_steps},
    },
};
use rug::Rational;

use self::{methods::Methods, pass::Pass};
use crate::{
    bundle::{self, AUDITED_TABLE, Checked, Draft, Output, encode, part_name, read_part},
    error::{Error, Result},
    memory,
    progress::note,
};

/// The most pixels in one part, which keeps it within the limit on a file's size.
const PART: usize = 1 << 22;
/// What each of those pixels takes while its part is made.
const BYTES_IN_A_PART: u64 = 32;

/// Numbers of more words need GMP, which is slow. Such a pass may take as many steps as all the
/// passes before it, and so many more.
const FAST_WORDS: u32 = 4;
const SPARE_STEPS: u64 = 1 << 27;

pub struct Request {
    pub subject: Subject,
    pub view: Rect,
    pub size: [u32; 2],
    pub bailout: Bailout,
    /// Another program's entry for each pixel, row by row from the top.
    pub audited: Option<Vec<Entry>>,
}

/// Whether every orbit that passes the bailout's radius tends to infinity, as it does beyond |c|.
pub fn is_escape(subject: &Subject, bailout: &Bailout) -> bool {
    bailout.escape_radius.0.clone().square() >= greatest_norm(subject)
}

/// The least whole radius of 2 or more for which that holds.
pub fn safe_radius(subject: &Subject) -> Rational {
    let (root, rest) = greatest_norm(subject).ceil().numer().clone().sqrt_rem(0.into());
    (root + u8::from(rest > 0)).max(2.into()).into()
}

/// The greatest |c|^2 of a Julia set. In M's orbits z_1 = c, so there the size of c does not matter.
fn greatest_norm(subject: &Subject) -> Rational {
    let julia = match subject {
        Subject::Mandelbrot => return 0.into(),
        Subject::Julia(julia) => julia,
    };
    let sides = julia.parameter().into_iter().flat_map(|c| [&c.re, &c.im]);
    sides.map(|[least, greatest]| least.clone().square().max(greatest.clone().square())).sum()
}

/// Proves the entries, and writes the bundle. Work that was interrupted goes on.
pub fn prove(request: &Request, output: &Output) -> Result<Checked> {
    let region = Region { view: request.view.clone(), size: Some(request.size) };
    let mut manifest = bundle::blank(request.subject.clone(), Some(region.clone()));
    manifest.bailout = Some(request.bailout.clone());
    bundle::admit(&manifest)?;
    let question = Question::of(&request.subject, &region, &request.bailout).or(Err(no_times()))?;
    // Each pixel has an entry and a place among the pending ones, and those of one part have more.
    let (pixels, [width, height]) = (question.centres.count(), request.size);
    let bytes = 8 * pixels + BYTES_IN_A_PART * pixels.min(PART as u64);
    memory::admit(format_args!("the escape times of {width}x{height} pixels"), bytes)?;
    let audited = request.audited.as_deref().map(|table| stored(table, question)).transpose()?;
    methods::admit_depth(question)?;

    let mut draft = Draft::of(output, manifest)?;
    let derived = run_passes(question, &mut draft)?;
    if let Some(audited) = audited {
        draft.add_named_part(Role::Table, AUDITED_TABLE, &audited)?;
    }
    draft.finish_with(derived)
}

fn no_times() -> Error {
    Error::Input("the bundle holds no escape times".into())
}

fn stored(table: &[Entry], question: Question) -> Result<Audited> {
    let (given, pixels) = (table.len(), question.centres.count());
    if given as u64 != pixels {
        return Err(Error::Input(format!("the table has {given} entries for {pixels} pixels")));
    }
    let one_more = |entry: &Entry| {
        let refusal = |_| Error::Input(format!("the table has the entry {entry}, below -1"));
        u32::try_from(i64::from(*entry) + 1).map_err(refusal)
    };
    table.iter().map(one_more).collect::<Result<_>>().map(Audited)
}

/// Adds a part for each pass that proves something, and gives what the checker would derive.
fn run_passes(question: Question, draft: &mut Draft) -> Result<Derived> {
    let journal = &draft.journal();
    let mut derived = Derived::default();
    derived.ledger.rules.insert(Rule::Perturbation, 0);
    let mut entries = vec![UNKNOWN; question.centres.count() as usize];
    let mut pending: Vec<u32> = (0..entries.len() as u32).collect();
    // The steps of all passes, and the moves of the last one's failures.
    let (mut spent, mut failed_moves) = (0u64, 0u64);
    for (number, method) in Methods::choose(question).enumerate() {
        let setup = setup_steps(question, &method);
        // With more bits, an orbit goes further and skips less.
        let forecast = setup + 2 * failed_moves * move_steps(method.words);
        if method.words > FAST_WORDS && forecast > spent + SPARE_STEPS {
            break;
        }
        if let Err(stop) = admit(question, &method, &Options::default()) {
            let why = Rejection::from(stop);
            note(format_args!("note: more bits are not tried, since the checker would be {why}"));
            break;
        }
        let pass = Pass::new(question, &method, number, journal);
        (spent, failed_moves) = (spent + setup, 0);
        for (pixels, before) in pending.chunks(PART).zip((0..).step_by(PART)) {
            let found = pass.run(pixels, [before, pending.len() - before - pixels.len()])?;
            spent += found.steps + found.wasted;
            failed_moves += found.wasted / move_steps(method.words);
            if found.proved.is_empty() {
                continue;
            }
            let part = encode::times(method.clone(), &found.proved);
            let path = part_name(Role::Times, derived.ledger.steps.len());
            draft.add_named_part(Role::Times, &path, &part)?;
            derived.ledger.steps.insert(path, setup + found.steps);
            *derived.ledger.rules.entry(Rule::Perturbation).or_default() += u64::from(part.count);
            fill(&mut entries, &part).map_err(|why| Error::System(why.to_string()))?;
        }
        pending.retain(|pixel| entries[*pixel as usize] == UNKNOWN);
        if pending.is_empty() {
            break;
        }
    }
    derived.table = Some(entries);
    Ok(derived)
}

/// Copies a part's entries into the table, as the checker reads them.
fn fill(table: &mut [Entry], part: &Times) -> std::result::Result<(), Rejection> {
    for (pixel, entry) in part.entries(table.len() as u64)? {
        table[pixel as usize] = entry;
    }
    Ok(())
}

/// The entries that a bundle's parts state, row by row from the top. Nothing is proved.
pub fn stated_table(bundle: &Bundle) -> Result<Vec<Entry>> {
    let centres = bundle::table_of(bundle)
        .and_then(|x| x.question(&bundle.manifest.subject).ok())
        .ok_or_else(no_times)?
        .centres;
    memory::admit_pixels("a table", centres.size, size_of::<Entry>() as u64)?;
    let mut table = vec![UNKNOWN; centres.count() as usize];
    for file in bundle.manifest.with_role(Role::Times) {
        read_part(bundle, file, |bytes| fill(&mut table, &part::decode(&bytes)?))?;
    }
    Ok(table)
}
