//! The wrong pixels of an audit and their causes, found again from the bundle alone.

use std::collections::BTreeMap;

use mandelcert_check::internal::{Judgement, Samples, audited_table};

use super::{
    html::Html,
    viewer::{Contents, SIDE, runs},
};
use crate::{
    bundle::{Checked, refusal},
    error::Result,
    memory,
    output::{
        audit::{AuditMap, Rings, WrongPixel, counts, picture},
        render::Framing,
    },
};

const LISTED: usize = 20;
const FINE: u32 = 100;
const FEW: usize = 5;
/// For the findings, the map and the labels.
const BYTES_A_PIXEL: u64 = 72;

/// What the page says of an audit, whether of a picture or of a table.
struct Audited {
    map: AuditMap,
    /// For each pixel, row by row from the top.
    judgements: Vec<&'static str>,
    /// Each wrong pixel, with the name and the meaning of its cause.
    wrong: Vec<([u32; 2], [&'static str; 2])>,
    /// The first of them.
    listed: Vec<WrongPixel>,
    remarks: Vec<String>,
}

/// The map and the causes. None for a bundle that is no audit.
pub fn sections(checked: &Checked, framing: &Framing) -> Result<Option<Html>> {
    let bundle = &checked.bundle;
    let Some(region) = bundle.manifest.claims.audit.as_ref().and(bundle.manifest.region.as_ref())
    else {
        return Ok(None);
    };
    memory::admit_pixels("the page of an audit", region.size.unwrap_or_default(), BYTES_A_PIXEL)?;
    let theirs = audited_table(bundle.files()).map_err(|why| refusal(&bundle.directory, why))?;
    let audited = match theirs {
        Some((_, theirs)) => of_a_table(&counts::Findings::of(checked, &theirs, None)?),
        None => match picture::Claimed::stored(bundle)? {
            Some(claimed) => of_a_picture(checked, &picture::Findings::of(&claimed, checked)?),
            None => return Ok(None),
        },
    };
    let (causes, Audited { map, judgements, wrong, .. }) = (causes(&audited), audited);
    let mut labels: Vec<(&str, &str)> = judgements.into_iter().map(|word| (word, "")).collect();
    for ([column, row], [cause, _]) in &wrong {
        labels[*row as usize * map.size[0] as usize + *column as usize].1 = cause;
    }
    let (labels, runs) = runs(labels.into_iter(), |label| match label {
        (judgement, "") => (*judgement).to_owned(),
        (judgement, cause) => format!("{judgement}. Cause: {cause}"),
    })?;
    let side = map.size[0].max(map.size[1]);
    // A pixel of a coarse picture is large enough to see, and many rings would hide it.
    let needs_rings = side >= FINE || wrong.len() <= FEW;
    let pixels: Vec<[u32; 2]> = wrong.iter().map(|x| x.0).filter(|_| needs_rings).collect();
    let contents = Contents {
        samples: Samples::of(&region.view, map.size, bundle.manifest.lattice.as_ref()),
        variable: Contents::variable(&bundle.manifest.subject),
        png: map.bare()?,
        rings: Rings::about(&pixels, (side / 50).max(1)),
        legend: map.legend,
        description: "The set, with the other program's wrong pixels drawn over it",
        meaning: "The other program's wrong pixels are drawn over the set.".into(),
        labels,
        runs,
    };
    Ok(Some(Html::from_iter(match framing.view.is_some() || framing.size.is_some() {
        false => vec![contents.section()?, causes],
        // The audit has only its own pixels, so another frame is a second picture.
        true => {
            vec![contents.still()?, causes, Contents::of(checked, framing, SIDE)?.section()?]
        }
    })))
}

fn causes(Audited { wrong, listed, remarks, .. }: &Audited) -> Html {
    if wrong.is_empty() {
        return Html::default();
    }
    let mut counts = BTreeMap::new();
    wrong.iter().for_each(|(_, cause)| *counts.entry(*cause).or_insert(0usize) += 1);
    let cause = |([name, meaning], count): ([&str; 2], usize)| {
        let values = [("name", name), ("meaning", meaning), ("count", &count.to_string())];
        Html::fill(
            "<li><b>{{name}}: {{count}}</b> <span>{{meaning}}</span></li>\n",
            &values.map(|(key, text)| (key, Html::text(text))),
        )
    };
    let row = |(pixel, (_, [cause, _])): (&WrongPixel, &([u32; 2], [&str; 2]))| {
        let WrongPixel { column, row, claimed, proved, .. } = pixel;
        let (place, centre) = (format!("{column}, {row}"), pixel.centre());
        Html::each("td", [&*place, claimed, proved, cause, &centre]).inside("tr")
    };
    let values = [
        ("causes", counts.into_iter().map(cause).collect()),
        ("remarks", Html::each("p", remarks)),
        ("listed", Html::text(listed.len())),
        ("all", Html::text(wrong.len())),
        ("rows", listed.iter().zip(wrong).map(row).collect()),
    ];
    Html::fill(include_str!("templates/audit.html"), &values)
}

fn of_a_table(findings: &counts::Findings) -> Audited {
    let distances = findings.distances().join("; ");
    let word = |judgement: &Judgement| match judgement {
        Judgement::Confirmed => "confirmed",
        Judgement::Wrong => "proved wrong",
        Judgement::Undecided => "undecided",
    };
    Audited {
        map: counts::bare_map(findings),
        judgements: findings.judgements.iter().map(word).collect(),
        wrong: findings
            .wrong
            .iter()
            .map(|x| (x.pixel, [x.cause.word(), x.cause.meaning()]))
            .collect(),
        listed: findings.wrong_pixels().take(LISTED).collect(),
        remarks: vec![format!("Of the wrong pixels, {distances}.")],
    }
}

fn of_a_picture(checked: &Checked, findings: &picture::Findings) -> Audited {
    let causes = picture::causes(findings, &checked.bundle.manifest.subject);
    Audited {
        map: findings.bare_map(),
        judgements: findings.words().collect(),
        wrong: findings.wrong.iter().copied().zip(causes.into_iter().map(|x| x.words())).collect(),
        listed: findings.wrong_pixels().take(LISTED).collect(),
        remarks: Vec::new(),
    }
}
