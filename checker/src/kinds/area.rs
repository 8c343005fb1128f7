//! Bounds on the area of the whole of M.

use mandelcert_certs::{
    File, Manifest, Role, Tree, Witness,
    cover::{Cover, CoverLeaf},
    manifest::{Hitting, Sampling},
    part,
    role::Summand,
    sample::NetLeaf,
};
use rug::Integer;

use super::kind::Kind;
#[cfg(feature = "tiles")]
use crate::derive::{clear, tiles};
use crate::{
    claims::statement::{M, Measured},
    derive::{
        Checking, Derived, Ledger, Survey, Tally,
        components::{self, tally_components},
        cover::tally_cover,
        exterior::tally_exterior,
        fits,
        hits::{each_hit, tally_hits},
        sampled::{Sample, survey_answers, tally_answers, tally_net},
        tally::add,
        trees::survey,
    },
    options::Options,
    rejection::{Rejection, Result, require},
    rules::{
        Rule,
        hit::{self, Target},
        sample,
    },
    stop::Stop,
};

pub struct Area {
    pub sampling: Option<Sampling>,
    pub hitting: Option<Hitting>,
}

impl Area {
    pub fn of(manifest: &Manifest) -> Area {
        Area { sampling: manifest.sampling, hitting: manifest.hitting.clone() }
    }

    /// Adds up what these summed files were found to prove.
    pub fn add_up(&self, files: &[&File], tallies: &[Tally]) -> Result<Derived> {
        let mut ledger = Ledger::default();
        let mut sum = |roles: &[Role]| add(roles, files, tallies, &mut ledger);
        let lower = sum(&[Role::Components])?;
        let upper = sum(&[Role::Exterior, Role::Cover])?.map(|outside| 16 - outside);

        let cleared = sum(&[Role::Net])?.zip(sum(&[Role::Answers])?).map(|(a, b)| a + b);
        let given_up: Integer = tallies.iter().filter_map(|x| x.given_up.map(Integer::from)).sum();
        let bound = |(cleared, Sampling { level })| sample::upper_bound(cleared, &given_up, level);
        let sampled_upper = cleared.zip(self.sampling).map(bound);

        let hit = sum(&[Role::Hits])?.zip(self.hitting.as_ref());
        let large = tallies.iter().filter_map(|x| Some(&x.large.as_ref()?.0)).sum();
        let sampled_lower =
            hit.map(|(cells, hitting)| hit::lower_bound(large, cells, hitting.level));
        Ok(Derived { lower, upper, sampled_lower, sampled_upper, ledger, ..Derived::default() })
    }
}

/// Checks 1 and 2 of `spec/sample.md`.
pub fn admit_sample(manifest: &Manifest, options: &Options) -> Result<()> {
    let Some(Sampling { level }) = manifest.sampling else { return Ok(()) };
    sample::admit_level(level, options)
        .map_err(|stop| Rejection::of_rule(Rule::Sample, "sampling", stop))?;
    let [nets, answers] = [Role::Net, Role::Answers].map(|x| manifest.with_role(x).len());
    require(nets > 0 && nets == answers, "a sample needs nets, and one file of answers for each")
}

/// Checks 1 and 2 of `spec/hit.md`.
pub fn admit_hits(manifest: &Manifest, options: &Options) -> Result<Option<Target>> {
    let Some(hitting) = &manifest.hitting else { return Ok(None) };
    let target = Target::of(hitting, options)
        .map_err(|stop| Rejection::of_rule(Rule::Hit, "hitting", stop))?;
    require(!manifest.with_role(Role::Hits).is_empty(), "it has a hitting, but no file of hits")?;
    Ok(Some(target))
}

pub fn summed_files(manifest: &Manifest) -> Vec<&File> {
    manifest.files.iter().filter(|file| file.role.summand().is_some()).collect()
}

/// Checks these summed files, each alone.
pub fn tallies(checking: &Checking, files: &[&File]) -> Result<Vec<Tally>> {
    let (sample, options) = (Sample::of(checking.files.manifest), &checking.options);
    let target = admit_hits(checking.files.manifest, options)?;
    let (size, target) = (target.as_ref().map(|x| &x.size), target.as_ref().ok_or(Stop::Defect));
    checking.each(files, |file| {
        let (bytes, steps) = (&checking.read(file)?, file.steps);
        // The manifest is admitted, so nets and answers come with a sample, and hits with a target.
        let sample = sample.as_ref().ok_or(Stop::Defect);
        match file.role.summand().ok_or(Stop::Defect)? {
            Summand::Components => tally_components(&part::decode(bytes)?, size, steps, options),
            Summand::Hits => tally_hits(&part::decode(bytes)?, target?, steps, options),
            Summand::Exterior => tally_exterior(&Tree::decode(bytes)?, steps, options),
            Summand::Cover => tally_cover(&Cover::decode(bytes)?, steps, options),
            Summand::Net => tally_net(&Tree::decode(bytes)?, sample?.draw.level, steps, options),
            Summand::Answers => {
                let net = sample?.nets.get(file.path.as_str()).ok_or(Stop::Defect)?;
                let net = Tree::decode(&checking.read(net)?)?;
                tally_answers(&part::decode(bytes)?, &net, &sample?.draw, steps, options)
            }
        }
    })
}

impl Kind for Area {
    fn roles(&self) -> Vec<Survey<'_>> {
        let mut roles = vec![
            fits(Role::Components, components::survey),
            fits(Role::Exterior, survey::<Witness>),
            fits(Role::Cover, survey::<CoverLeaf>),
            #[cfg(feature = "tiles")]
            tiles::role(Role::Tiles),
        ];
        if self.sampling.is_some() {
            roles.extend([fits(Role::Net, survey::<NetLeaf>), fits(Role::Answers, survey_answers)]);
        }
        if let Some(Hitting { level, .. }) = self.hitting {
            roles.push(fits(Role::Hits, move |bytes, scope| {
                each_hit(&part::decode(bytes)?, level, |x| hit::witness(x, scope.options).map(drop))
            }));
        }
        roles
    }

    #[cfg_attr(not(feature = "tiles"), expect(unused_mut))]
    fn derive(&self, checking: &Checking) -> Result<Derived> {
        let files = summed_files(checking.files.manifest);
        let mut derived = self.add_up(&files, &tallies(checking, &files)?)?;
        #[cfg(feature = "tiles")]
        if let Some(first) = checking.files.manifest.with_role(Role::Tiles).first() {
            let tiles =
                tiles::derive(checking, checking.scope(), Role::Tiles, None, &mut derived.ledger)?;
            let by_tiles = clear::lower_bound(&tiles.atlas, first, &mut derived.ledger)?;
            // Two separate statements: a component and a tile may hold the same points.
            (derived.lower, derived.tiles) = (derived.lower.max(Some(by_tiles)), Some(tiles));
        }
        Ok(derived)
    }

    fn measured(&self) -> Option<Measured<'_>> {
        Some(Measured(M, &[]))
    }
}
