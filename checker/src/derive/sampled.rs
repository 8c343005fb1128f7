//! `spec/sample.md`: what one net proves, and what its answers show.

use std::collections::BTreeMap;

use mandelcert_certs::{
    File, Fraction, Manifest, Role, Tile, Tree, Witness, part,
    sample::{Answer, AnswerReader, Answers, NetLeaf, Seed},
};

use super::{
    Tally,
    exterior::{Span, mirrored_area, tally_tree},
    trees::Leaf,
};
use crate::{
    count::add_to,
    meter::Meter,
    options::Options,
    rejection::{Rejection, Result},
    rules::{
        Rule, Scope,
        sample::{self, Draw},
    },
    stop::ensure,
};

/// A manifest's sample.
pub struct Sample<'a> {
    pub draw: Draw,
    /// The net that each file of answers belongs to, by the path of the answers.
    pub nets: BTreeMap<&'a str, &'a File>,
}

impl<'a> Sample<'a> {
    /// "The seed". The manifest has passed checks 1 and 2.
    pub fn of(manifest: &'a Manifest) -> Option<Sample<'a>> {
        let level = manifest.sampling?.level;
        let (nets, answers) = (manifest.with_role(Role::Net), manifest.with_role(Role::Answers));
        let seed = Seed::of(level, nets.iter().map(|net| net.blake3.as_str()));
        let nets = answers.iter().map(|file| file.path.as_str()).zip(nets).collect();
        Some(Sample { draw: Draw { level, seed }, nets })
    }
}

impl Leaf for NetLeaf {
    fn witness(&self) -> Result<&Witness, Rule> {
        match self {
            NetLeaf::Tile(witness) => Ok(witness),
            NetLeaf::Strata => Err(Rule::Sample),
        }
    }
}

/// Checks 3 and 4, for strata of level j. The area is that of the net's proved tiles.
pub fn tally_net(net: &Tree<NetLeaf>, j: u32, steps: u64, options: &Options) -> Result<Tally> {
    tally_tree(net, steps, options, |tile, _| {
        ensure(tile.level <= j, "it is smaller than a stratum")
            .map_err(|stop| Rejection::of_rule(Rule::Sample, tile, stop))?;
        Ok((0, 0))
    })
}

/// Check 7, for every answer.
pub fn survey_answers(bytes: &[u8], scope: Scope) -> Result<()> {
    let answers = part::decode(bytes)?;
    let mut reader = AnswerReader::new(&answers)?;
    let admit = |w: u32| {
        sample::admit_words(w, scope.options)
            .map_err(|stop| Rejection::of_rule(Rule::Sample, "an answer", stop))
    };
    admit(1)?;
    while let Some(answer) = reader.exception()? {
        if let Answer::Words(w) = answer {
            admit(w)?;
        }
    }
    Ok(())
}

/// Checks 6 to 10. The area is that of the strata that are not given up.
pub fn tally_answers(
    answers: &Answers,
    net: &Tree<NetLeaf>,
    draw: &Draw,
    steps: u64,
    options: &Options,
) -> Result<Tally> {
    let mut reader = AnswerReader::new(answers)?;
    let tally = tally_strata(net, draw.level, steps, |stratum, meter| {
        // 6.
        let answer = reader.answer()?;
        // 7 to 10.
        if let Answer::Words(w) = answer {
            sample::check(draw, stratum, w, options, meter)
                .map_err(|stop| Rejection::of_rule(Rule::Sample, stratum, stop))?;
        }
        Ok(answer)
    })?;
    reader.finish()?;
    Ok(tally)
}

/// Counts the net's strata of level j by their answers, which `checked` gives in order.
pub fn tally_strata(
    net: &Tree<NetLeaf>,
    j: u32,
    steps: u64,
    mut checked: impl FnMut(Tile, &mut Meter) -> Result<Answer>,
) -> Result<Tally> {
    let (mut meter, mut span) = (Meter { left: steps }, Span::default());
    let (mut area, mut outside, mut given_up) = (0, 0, 0);
    let mut count = |stratum: Tile| {
        match checked(stratum, &mut meter)? {
            Answer::Words(_) => {
                add_to(&mut area, stratum.area())?;
                add_to(&mut outside, 1)?;
            }
            Answer::GivenUp => add_to(&mut given_up, 1)?,
        }
        Ok(())
    };
    net.walk(|tile, _, leaf| {
        span.extend(tile);
        match leaf {
            NetLeaf::Strata => each_stratum(tile, j, &mut count),
            NetLeaf::Tile(_) => Ok(()),
        }
    })?;
    Ok(Tally {
        span: span.keys()?,
        area: Fraction(mirrored_area(area)),
        given_up: Some(given_up),
        large: None,
        rules: BTreeMap::from([(Rule::Sample, outside)]),
        steps: meter.spent_of(steps),
    })
}

/// Visits the tiles of level j in `tile`, in the order of a tree. A smaller tile has none.
fn each_stratum(tile: Tile, j: u32, visit: &mut impl FnMut(Tile) -> Result<()>) -> Result<()> {
    if tile.level < j {
        tile.children().into_iter().try_for_each(|child| each_stratum(child, j, visit))
    } else if tile.level == j {
        visit(tile)
    } else {
        Ok(())
    }
}
