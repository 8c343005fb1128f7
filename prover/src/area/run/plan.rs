//! A request cut into jobs. The cut depends on the request alone, never on threads or shards.

use std::{
    collections::BTreeMap,
    ops::Range,
    path::{Path, PathBuf},
    time::Duration,
};

use mandelcert_check::internal::{AreaKind, Bundle, STEPS_A_SECOND};

use mandelcert_certs::{
    Claims, File, Role, hash,
    manifest::{Hitting, Sampling},
    role::Summand,
};
use serde::{Deserialize, Serialize};

use super::{
    request::{BEST_LOWER, Request},
    seal::json,
};
use crate::{
    area::{
        estimate::ESTIMATE,
        lower::{
            components::{self, ComponentsJob},
            hits,
        },
        upper::{self, Exterior, cover::CoverJob, sampled::forecast::Fineness, tiles::ExteriorJob},
    },
    bundle::{
        Output, Replace, UNFINISHED, each_component, each_leaf, is_about_all_of_m, name_of_copy,
        open_unchecked, read_part,
    },
    disk::write_unsynced,
    error::{Error, Result},
    numeric::powi,
    setting::FROM,
};

/// The time of a job, over that which its steps stand for.
const WITH_THE_SEARCH: f64 = 1.8;
/// Version 2 adds a sample, a cover, and a request that names a method or drops parts. Version 3 adds hits.
/// A plan is written as the oldest version that will do.
pub const PLAN_VERSION: u32 = 3;

/// How often a plan is made again with a wider margin, where its forecast fell short.
pub const ATTEMPTS: i32 = 4;

/// The label under which every plan's bundle is published.
pub const MERGED: &str = "merged";

/// Everything that decides a plan.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Order {
    pub request: Request,
    /// The digest of the bundle that is being tightened.
    pub from: Option<String>,
}

#[derive(Serialize, Deserialize)]
pub struct Plan {
    version: u32,
    pub order: Order,
    /// How often the forecast has fallen short. Each time widens its margin.
    pub attempt: i32,
    /// Whether the result may replace the bundle that the directory holds.
    pub replace: bool,
    /// The exterior parts to go on from, as copied into the workshop, with the places they span.
    pub stored: Vec<(File, Range<u128>)>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub sampling: Option<Sampling>,
    #[serde(skip_serializing_if = "Option::is_none")]
    pub hitting: Option<Hitting>,
    /// Each job with its forecast steps.
    pub jobs: Vec<(Job, f64)>,
    #[serde(skip)]
    pub directory: PathBuf,
    /// The hash of the plan's file, which ties finished jobs to it.
    #[serde(skip)]
    pub id: String,
    /// What that file holds.
    #[serde(skip)]
    pub text: String,
    /// None until the plan is saved, and where its spare is lost.
    #[serde(skip)]
    pub provenance: Option<Provenance>,
}

/// What it takes to verify a plan's inputs and to make them again. It has no part in the id.
#[derive(Serialize, Deserialize)]
pub struct Provenance {
    /// The fingerprint of each job's centres.
    pub centres: BTreeMap<usize, String>,
    /// Where the bundle that is being tightened was last seen.
    pub source: Option<PathBuf>,
}

#[derive(Serialize, Deserialize)]
pub enum Job {
    Components(ComponentsJob),
    Exterior(ExteriorJob),
    Cover(CoverJob),
    /// A part of a stored bundle that is good enough as it is.
    Keep(File),
    /// The net of a sample, over a range of positions in the order of the tree.
    Net(Range<u128>),
    /// The answers for the net that another job makes, which may be stored already. They wait for
    /// every net.
    Answers {
        net: usize,
        stored: Option<File>,
        longest_orbit: u64,
    },
    /// The hits in a range of positions.
    Hits(Range<u128>),
}

impl Job {
    pub fn waits_for_nets(&self) -> bool {
        matches!(self, Job::Answers { .. })
    }

    pub fn makes_a_net(&self) -> bool {
        match self {
            Job::Net(_) => true,
            Job::Keep(file) => file.role == Role::Net,
            Job::Components(_)
            | Job::Exterior(_)
            | Job::Cover(_)
            | Job::Answers { .. }
            | Job::Hits(_) => false,
        }
    }
}

impl Plan {
    pub fn workshop(&self) -> PathBuf {
        self.directory.join(UNFINISHED)
    }

    /// The plan's directory, with the note and the permission that the plan gives it.
    pub fn output(&self, output: &Output) -> Result<Output> {
        let Order { mut request, from } = self.order.clone();
        // An older release cut its plans for tiles, which today's would have to be asked for.
        if from.is_none() && request.upper.is_some() && request.exterior(None) != self.exterior() {
            request.exterior = Some(self.exterior());
        }
        // A plan replaces the bundle that it tightens, or else was forced. An older release may also have
        // been interrupted between the two bundles, and have left parts of each.
        let is_in_place = from.is_some() && open_unchecked(&self.directory).is_ok();
        let replace = match self.replace {
            false => Replace::Nothing,
            true if is_in_place => Replace::Bundle,
            true => Replace::Anything,
        };
        output.noting(request.words(from.as_deref())).labelled(MERGED).allowing(replace)
    }

    /// The bundle that is being tightened, if there is one. It is an error if it is gone.
    pub fn source(&self) -> Result<Option<Bundle>> {
        let Some(digest) = &self.order.from else { return Ok(None) };
        let seen = self.provenance.as_ref().and_then(|provenance| provenance.source.as_ref());
        let mut bundles =
            seen.into_iter().chain([&self.directory]).flat_map(|x| open_area_bundle(x));
        let gone = format!(
            "The plan goes on from the bundle {digest}, which is not where it was: \
             run the command that made the plan again, with that bundle as {FROM}"
        );
        bundles.find(|bundle| bundle.digest == *digest).map(Some).ok_or(Error::Input(gone))
    }

    /// The method that it was cut for. A plan of an older release has tiles where covers are faster.
    pub fn exterior(&self) -> Exterior {
        let has_cover = self.jobs.iter().any(|(job, _)| matches!(job, Job::Cover(_)));
        if has_cover { Exterior::Cover } else { Exterior::Tiles }
    }

    /// Whether the two differ at most in the last digits of their doubles. Older releases took some
    /// of those from the platform's mathematical library.
    pub fn is_alike(&self, other: &Plan) -> bool {
        let double = |word: &str| word.parse::<f64>().ok().filter(|_| word.contains('.'));
        let are_close = |a: f64, b: f64| (a - b).abs() <= 1e-12 * a.abs();
        let [ours, theirs] = [self, other]
            .map(|plan| plan.text.split([':', ',', '[', ']', '{', '}']).collect::<Vec<_>>());
        ours.len() == theirs.len()
            && ours.into_iter().zip(theirs).all(|(a, b)| {
                a == b || double(a).zip(double(b)).is_some_and(|(a, b)| are_close(a, b))
            })
    }

    /// Whether the job's part is dropped once it is checked and hashed.
    pub fn drops(&self, job: usize) -> bool {
        self.order.request.drop_parts
            && matches!(self.jobs[job].0, Job::Exterior(_) | Job::Cover(_))
    }

    /// The stored exterior parts that meet a range of positions.
    pub fn stored_in(&self, range: &Range<u128>) -> impl Iterator<Item = &File> {
        let meets = |span: &Range<u128>| span.start < range.end && range.start < span.end;
        self.stored.iter().filter(move |(_, span)| meets(span)).map(|(file, _)| file)
    }

    /// Cuts a request into jobs, and writes the files that they read into `folder`.
    pub fn cut(
        request: &Request,
        from: Option<&Bundle>,
        (attempt, exterior): (i32, Exterior),
        (directory, replace): (&Path, bool),
        folder: &Path,
    ) -> Result<Plan> {
        let copy = |bundle: &Bundle, file: &File| {
            let copy = File { path: name_of_copy(file), ..file.clone() };
            write_unsynced(&folder.join(&copy.path), &read_part(bundle, file, Ok)?).map(|()| copy)
        };
        let parts = |roles: &'static [Role]| {
            let files =
                from.into_iter().flat_map(|x| x.manifest.files.iter().map(move |file| (x, file)));
            files.filter(|(_, file)| roles.contains(&file.role))
        };
        let keep = |roles| {
            let job = |(bundle, file)| Ok((Job::Keep(copy(bundle, file)?), file.steps as f64));
            parts(roles).map(job).collect::<Result<Vec<_>>>()
        };
        let met =
            from.map_or(request.met_by(&Claims::default()), |x| request.served_by(&x.manifest));
        let margin = |gap: f64, share: f64| gap * (share * powi(4.0, attempt)).min(0.5);

        let drawn = request.hitting(attempt).filter(|_| !met.sampled_lower);
        let hitting = drawn.clone().or(from.and_then(|bundle| bundle.manifest.hitting.clone()));
        let mut jobs = if met.lower && request.max_period.is_none() && drawn.is_none() {
            keep(&[Role::Components])?
        } else {
            let mut known = Vec::new();
            for (bundle, file) in parts(&[Role::Components]) {
                each_component(bundle, file, |witness| {
                    known.extend(components::island_of(witness))
                })?;
            }
            // A list that is made again for the hits is to prove no less than the stored one.
            let stored = from
                .filter(|_| met.lower && drawn.is_some())
                .and_then(|x| x.manifest.claims.bounds()[0].clone());
            let area = stored.map(|bound| bound.to_f64().min(BEST_LOWER)).or(request.lower());
            let area = area.map(|bound| bound + margin(ESTIMATE - bound, 0.01));
            let size = hitting.as_ref().map(|hitting| hitting.size.0.to_f64());
            let jobs = components::plan(area, size, request.max_period, &known, folder)?;
            jobs.into_iter().map(|(job, steps)| (Job::Components(job), steps)).collect()
        };
        match &drawn {
            Some(hitting) => jobs.extend(
                hits::plan(hitting).into_iter().map(|(range, steps)| (Job::Hits(range), steps)),
            ),
            None => jobs.extend(keep(&[Role::Hits])?),
        }
        let mut stored = Vec::new();
        match request.upper().filter(|_| !met.upper) {
            None => jobs.extend(keep(&[Role::Exterior, Role::Cover])?),
            Some(bound) if exterior == Exterior::Cover => {
                let planned = upper::cover::plan(bound - margin(bound - ESTIMATE, 0.001));
                jobs.extend(planned.into_iter().map(|(job, steps)| (Job::Cover(job), steps)));
            }
            Some(bound) => {
                // A recipe cannot hold stored tiles.
                for (bundle, file) in parts(&[Role::Exterior]).filter(|_| !request.drop_parts) {
                    let mut span: Option<Range<u128>> = None;
                    each_leaf(bundle, file, |tile, _| {
                        span.get_or_insert(tile.position()..0).end = tile.position() + tile.area();
                    })?;
                    stored.push((copy(bundle, file)?, span.unwrap_or(0..0)));
                }
                let planned = upper::tiles::plan(bound - margin(bound - ESTIMATE, 0.001));
                jobs.extend(planned.into_iter().map(|(job, steps)| (Job::Exterior(job), steps)));
            }
        }
        let first = jobs.len();
        let sampling = match request.fineness(attempt).filter(|_| !met.sampled_upper) {
            None => {
                jobs.extend(keep(&[Role::Net])?);
                for (net, (bundle, file)) in (first..).zip(parts(&[Role::Answers])) {
                    let stored = Some(copy(bundle, file)?);
                    jobs.push((Job::Answers { net, stored, longest_orbit: 0 }, file.steps as f64));
                }
                from.and_then(|bundle| bundle.manifest.sampling)
            }
            Some(fineness @ Fineness { level, longest_orbit }) => {
                let ranges = upper::sampled::ranges(level, fineness.steps());
                let nets =
                    ranges.iter().map(|(range, steps)| (Job::Net(range.clone()), steps / 8.0));
                jobs.extend(nets);
                for (net, (_, steps)) in (first..).zip(ranges) {
                    jobs.push((Job::Answers { net, stored: None, longest_orbit }, steps));
                }
                Some(Sampling { level })
            }
        };
        let is_new = |(job, _): &(Job, f64)| {
            matches!(job, Job::Cover(_) | Job::Keep(File { role: Role::Cover, .. }))
        };
        let has_new_flag = request.exterior.is_some() || request.drop_parts;
        let needs_2 = sampling.is_some() || has_new_flag || jobs.iter().any(is_new);
        let version = if hitting.is_some() { 3 } else { 1 + u32::from(needs_2) };
        let order = Order { request: request.clone(), from: from.map(|x| x.digest.clone()) };
        let plan = Plan {
            version,
            order,
            attempt,
            replace,
            stored,
            sampling,
            hitting,
            jobs,
            directory: directory.to_owned(),
            id: String::new(),
            text: String::new(),
            provenance: None,
        };
        let text = json(&plan)?;
        Ok(Plan { id: hash(text.as_bytes()), text, ..plan })
    }

    /// The kind of bundle that it makes.
    pub fn kind(&self) -> AreaKind {
        AreaKind { sampling: self.sampling, hitting: self.hitting.clone() }
    }

    /// The jobs of shard `k` of `count`, counted from 1. Neighbours cost alike, so they are dealt out.
    pub fn shard(&self, (k, count): (usize, usize)) -> Vec<usize> {
        (k - 1..self.jobs.len()).step_by(count).collect()
    }

    pub fn all_jobs(&self) -> Vec<usize> {
        self.shard((1, 1))
    }

    /// The jobs whose parts fix the seed of the sample.
    pub fn nets(&self) -> Vec<usize> {
        self.all_jobs().into_iter().filter(|job| self.jobs[*job].0.makes_a_net()).collect()
    }

    pub fn steps(&self, jobs: &[usize]) -> f64 {
        jobs.iter().map(|index| self.jobs[*index].1).sum()
    }

    /// The time of one core for proving and checking them.
    pub fn time(&self, jobs: &[usize]) -> Duration {
        let seconds = WITH_THE_SEARCH * self.steps(jobs) / STEPS_A_SECOND as f64;
        Duration::try_from_secs_f64(seconds).unwrap_or(Duration::MAX)
    }
}

/// Opens a bundle of components and exterior tiles, without checking it.
pub fn open_area_bundle(directory: &Path) -> Result<Bundle> {
    let bundle = open_unchecked(directory)?;
    let manifest = &bundle.manifest;
    // A part that `Plan::make` does not keep would be lost.
    let summed = manifest.files.iter().all(|file| match file.role.summand() {
        Some(
            Summand::Components
            | Summand::Exterior
            | Summand::Cover
            | Summand::Net
            | Summand::Answers
            | Summand::Hits,
        ) => true,
        None => false,
    });
    if !summed || !is_about_all_of_m(&bundle) {
        return Err(Error::about(directory, "is not a bound by components and exterior tiles"));
    }
    Ok(bundle)
}
