//! The passes over a table, whose results become its parts.

use mandelcert_certs::{
    Role,
    times::{Entry, UNKNOWN},
};
use mandelcert_check::{
    Options, Rejection,
    internal::{
        Derived, Judgement, ProvedTable, Question, Reach, Theirs, judge,
        method::{admit, rule, setup_steps},
        move_steps,
    },
};

use super::{methods::Methods, pass::Pass};
use crate::{
    bundle::{Draft, encode, part_name},
    error::Result,
    numeric::spread,
    progress::note,
};

/// The most pixels in one part, which keeps it within the limit on a file's size.
pub const PART: usize = 1 << 22;

/// Numbers of more words need GMP, which is slow. Such a pass may take as many steps as all the
/// passes before it, and so many more.
const FAST_WORDS: u32 = 4;
const SPARE_STEPS: u64 = 1 << 27;

/// An audit first looks at one pixel in so many, and at no more than so many.
const PROBED: [usize; 2] = [32, 256];

struct Passes<'a> {
    draft: &'a mut Draft,
    table: ProvedTable,
    derived: Derived,
    /// The steps of all passes.
    spent: u64,
}

/// Adds a part for each pass that proves something, and gives what the checker would derive.
pub fn run(question: &Question, theirs: Option<&Theirs>, draft: &mut Draft) -> Result<Derived> {
    let (journal, count) = (&draft.journal(), question.samples.count() as usize);
    let steady = vec![false; if question.tolerance.is_some() { count } else { 0 }];
    let table = ProvedTable { question: question.clone(), entries: vec![UNKNOWN; count], steady };
    let mut passes = Passes { draft, table, derived: Derived::default(), spent: 0 };
    passes.derived.ledger.rules.insert(rule(&question.subject), 0);

    let methods = Methods::of(question);
    let is_wrong = |pixel: u32, proved: Entry| {
        let judged = |x: &Theirs| {
            judge(x.entries[pixel as usize], x.is_mask, proved, question.bailout.iterations)
        };
        theirs.map(judged) == Some(Judgement::Wrong)
    };
    let steady =
        methods.for_steady(question).filter(|x| admit(question, x, &Options::default()).is_ok());
    let mut steady = steady.map(|method| Pass::new(question, Reach::Steady, method, 0, journal));
    let mut pending: Vec<u32> = (0..count as u32).collect();
    // A steady pixel needs no other orbit. So where many are glitches, that rule goes first.
    if let Some(pass) = &steady {
        let [width, _] = question.samples.size;
        let probes = spread(question.samples.size).take((count / PROBED[0]).min(PROBED[1]));
        let probes = Vec::from_iter(probes.map(|[column, row]| row * width + column));
        let glitches =
            probes.iter().zip(pass.probe(&probes)?).filter(|(at, entry)| is_wrong(**at, *entry));
        if 4 * glitches.count() > probes.len() {
            passes.run(pass, Role::Steady, &mut pending)?;
            steady = None;
        }
    }

    let mut failed_moves = 0;
    for (number, method) in methods.all().enumerate() {
        // With more bits, an orbit goes further and skips less.
        let forecast = setup_steps(question, &method) + 2 * failed_moves * move_steps(method.words);
        if pending.is_empty()
            || number > 0 && method.words > FAST_WORDS && forecast > passes.spent + SPARE_STEPS
        {
            break;
        }
        if let Err(stop) = admit(question, &method, &Options::default()) {
            let why = Rejection::from(stop);
            note(format_args!("note: more bits are not tried, since the checker would be {why}"));
            break;
        }
        let pass = Pass::new(question, Reach::Sample, method, number, journal);
        failed_moves = passes.run(&pass, Role::Times, &mut pending)?;
    }
    if let Some(pass) = &steady {
        let wrong =
            (0..).zip(&passes.table.entries).filter(|(pixel, entry)| is_wrong(*pixel, **entry));
        passes.run(pass, Role::Steady, &mut wrong.map(|(pixel, _)| pixel).collect())?;
    }
    Ok(Derived { table: Some(passes.table), ..passes.derived })
}

impl Passes<'_> {
    /// Takes the pixels that the pass proves from the pending ones, and gives the moves of its failures.
    fn run(&mut self, pass: &Pass, role: Role, pending: &mut Vec<u32>) -> Result<u64> {
        let Passes { draft, table: ProvedTable { question, entries, steady }, derived, spent } =
            self;
        let (setup, mut failed_moves) = (setup_steps(question, &pass.method), 0);
        *spent += setup;
        for (pixels, before) in pending.chunks(PART).zip((0..).step_by(PART)) {
            let found = pass.run(pixels, [before, pending.len() - before - pixels.len()])?;
            *spent += found.steps + found.wasted;
            failed_moves += found.wasted / move_steps(pass.method.words);
            if found.proved.is_empty() {
                continue;
            }
            let path = part_name(role, draft.manifest().with_role(role).len());
            draft.add_named_part(
                role,
                &path,
                &encode::times(pass.method.clone(), &found.proved),
            )?;
            derived.ledger.steps.insert(path, setup + found.steps);
            derived.ledger.count(rule(&question.subject), found.proved.len() as u64);
            for (pixel, entry) in found.proved {
                entries[pixel as usize] = entry;
                if role == Role::Steady {
                    steady[pixel as usize] = true;
                }
            }
        }
        pending.retain(|pixel| entries[*pixel as usize] == UNKNOWN);
        Ok(failed_moves)
    }
}
