//! `spec/sample.md`

use mandelcert::internal::{encode, sample_answers};
use mandelcert_certs::{
    Rect, Region, Role, Subject, Tile, Witness,
    claims::SampledArea,
    hash,
    manifest::Sampling,
    part,
    sample::{Answer, AnswerReader, Answers, NetLeaf, Seed},
};
use mandelcert_check::{
    Kind, Limit, Options,
    internal::sample::{Draw, point},
};
use mandelcert_tests::{Forgery, exact};
use rug::Rational;

use super::exterior_disc::tile_at;

const LEVEL: u32 = 12;
const DISC: NetLeaf = NetLeaf::Tile(mandelcert::internal::DISC);
/// How a point of M fails: its orbit goes on until the steps are spent.
const IN_M: &str = "sample: it is not proved within the declared steps";

type Net = Vec<(Tile, NetLeaf)>;

/// Two nets of 1,024 strata across the boundary, and a tile far outside.
fn nets() -> [Net; 2] {
    [
        vec![(tile_at(7, "-0.76", "0.13"), NetLeaf::Strata)],
        vec![(tile_at(7, "0.29", "0.02"), NetLeaf::Strata), (tile_at(6, "1.5", "1.5"), DISC)],
    ]
}

fn net_bytes(net: &Net) -> Vec<u8> {
    part::encode(&encode::tree(net)).unwrap()
}

fn seed_of(level: u32, nets: &[Net]) -> Seed {
    let hashes: Vec<String> = nets.iter().map(|net| hash(&net_bytes(net))).collect();
    Seed::of(level, hashes.iter().map(String::as_str))
}

/// The prover's answers for the points of this seed.
fn answered(net: &Net, level: u32, seed: Seed) -> Vec<Answer> {
    let (answers, _) = sample_answers(&encode::tree(net), &Draw { level, seed }, 100_000).unwrap();
    let mut reader = AnswerReader::new(&answers).unwrap();
    std::iter::from_fn(|| reader.answer().ok()).collect()
}

fn honest_answers(level: u32, nets: &[Net]) -> Vec<Vec<Answer>> {
    nets.iter().map(|net| answered(net, level, seed_of(level, nets))).collect()
}

fn written(answers: &[Answer]) -> Answers {
    let mut writer = encode::AnswerWriter::default();
    answers.iter().for_each(|answer| writer.push(*answer));
    writer.finish()
}

fn claiming(mut forged: Forgery, upper: &str) -> Forgery {
    forged.manifest.claims.sampled_area =
        Some(SampledArea { lower: None, upper: Some(upper.into()), error_bits: 128 });
    forged
}

fn bundle(level: u32, nets: &[Net], answers: &[Vec<Answer>]) -> Forgery {
    let mut forged = Forgery::new(Subject::Mandelbrot, None);
    (forged.manifest.format, forged.manifest.sampling) = (2, Some(Sampling { level }));
    for net in nets {
        forged = forged.with_bytes(Role::Net, net_bytes(net));
    }
    for list in answers {
        forged = forged.with_part(Role::Answers, &written(list));
    }
    claiming(forged, "9999.0000000000")
}

/// These nets with the answers that are right for them.
fn answering(level: u32, nets: &[Net]) -> Forgery {
    bundle(level, nets, &honest_answers(level, nets))
}

fn honest() -> Forgery {
    answering(LEVEL, &nets())
}

/// The honest answers, with nets that were changed once the seed was known.
fn after_the_seed(edit: impl FnOnce(&mut [Net; 2])) -> Forgery {
    let mut changed = nets();
    edit(&mut changed);
    bundle(LEVEL, &changed, &honest_answers(LEVEL, &nets()))
}

/// The honest nets, with answers that were changed.
fn with_answers(edit: impl FnOnce(&mut Vec<Vec<Answer>>)) -> Forgery {
    let mut answers = honest_answers(LEVEL, &nets());
    edit(&mut answers);
    bundle(LEVEL, &nets(), &answers)
}

fn with_manifest(edit: impl FnOnce(&mut mandelcert_certs::manifest::Manifest)) -> Forgery {
    let mut forged = honest();
    edit(&mut forged.manifest);
    forged
}

fn replace_first(answers: &mut [Vec<Answer>], old: Answer, new: Answer) {
    *answers.iter_mut().flatten().find(|answer| **answer == old).unwrap() = new;
}

/// One stratum with one word, whose last ball is surely beyond radius 1.9, but not surely beyond 2.
fn just_short_of_escaping() -> Forgery {
    let around = tile_at(7, "-0.76", "0.13");
    let net = |k: u64| {
        let stratum = Tile { level: 16, x: 512 * around.x + k % 512, y: 512 * around.y + k / 512 };
        [vec![(stratum, NetLeaf::Strata)]]
    };
    let is_just_short = |nets: &[Net; 1]| {
        let c = point::<i64>(&seed_of(16, nets), nets[0][0].0, 57).unwrap();
        let orbit = std::iter::successors(Some(c.clone()), |z| {
            let sizes = z.sizes(57).unwrap();
            sizes.is_small().then(|| z.square_plus(sizes, &c, 57).unwrap())
        });
        let last = orbit.take(2000).last().unwrap().sizes(57).unwrap();
        let least = last.u.max(last.v).saturating_sub(last.t);
        !last.is_small() && ((19 << 28) / 10..=2 << 28).contains(&least)
    };
    bundle(16, &(0..1 << 18).map(net).find(is_just_short).unwrap(), &[vec![Answer::USUAL]])
}

/// The bound of the page, worked out here from the counts.
fn bound() -> Rational {
    let answers = honest_answers(LEVEL, &nets()).concat();
    let f = answers.iter().filter(|answer| **answer == Answer::GivenUp).count() as i64;
    assert!(answers.len() == 2048 && (200..1848).contains(&f), "{f}");
    let u = f + 89 + (89 * 89 + 2 * f * 89).isqrt() + 1;
    16 - 2 * exact("1/256") - 2 * exact("1/1048576") * (2048 - u)
}

/// Each forgery, with its name as a vector and its error. Only one guard stands in its way.
pub fn forgeries() -> Vec<(&'static str, Forgery, &'static str)> {
    let strata = |level, re, im| (tile_at(level, re, im), NetLeaf::Strata);
    let own_seeds =
        nets().map(|net| answered(&net, LEVEL, seed_of(LEVEL, std::slice::from_ref(&net))));
    let better = mandelcert::internal::decimal::down(&bound(), 10);
    let [first, second] = nets();
    let overlapping = [vec![(tile_at(6, "1.5", "1.5"), DISC)], vec![strata(LEVEL, "1.5", "1.5")]];
    let not_outside = vec![(tile_at(8, "0", "0"), NetLeaf::Tile(Witness::ClosedForm))];
    let mut unpaired = honest();
    unpaired.remove(3);
    vec![
        (
            "sample-stratum-added",
            after_the_seed(|nets| nets[1].push(strata(LEVEL, "1.9", "1.9"))),
            IN_M,
        ),
        (
            "sample-stratum-dropped",
            after_the_seed(|nets| {
                drop(nets[0].splice(
                    ..,
                    first[0].0.children().map(|tile| (tile, NetLeaf::Strata)).into_iter().skip(1),
                ))
            }),
            "there are more answers than strata",
        ),
        ("sample-stratum-moved", after_the_seed(|nets| nets[1][0].0.x += 1), IN_M),
        ("sample-tile-changed", after_the_seed(|nets| nets[1][1].0.x += 1), IN_M),
        (
            "sample-stratum-resized",
            with_manifest(|manifest| manifest.sampling = Some(Sampling { level: LEVEL + 1 })),
            IN_M,
        ),
        ("sample-own-seed", bundle(LEVEL, &nets(), &own_seeds), IN_M),
        ("sample-answers-reversed", with_answers(|answers| answers[0].reverse()), IN_M),
        ("sample-answers-swapped", with_answers(|answers| answers.swap(0, 1)), IN_M),
        (
            "sample-point-in-m",
            with_answers(|answers| replace_first(answers, Answer::GivenUp, Answer::USUAL)),
            IN_M,
        ),
        (
            "sample-too-few-words",
            with_answers(|answers| replace_first(answers, Answer::Words(2), Answer::USUAL)),
            "sample: the point is not shown to escape",
        ),
        ("sample-just-short", just_short_of_escaping(), "sample: the point is not shown to escape"),
        (
            "sample-answer-missing",
            with_answers(|answers| answers[1].truncate(1023)),
            "there are fewer answers than strata",
        ),
        (
            "sample-answer-extra",
            with_answers(|answers| answers[1].push(Answer::USUAL)),
            "there are more answers than strata",
        ),
        (
            "sample-exception-extra",
            with_answers(|answers| answers[1].push(Answer::GivenUp)),
            "there are more answers than strata",
        ),
        ("sample-stratum-in-a-tile", answering(LEVEL, &overlapping), "it overlaps an earlier part"),
        (
            "sample-net-twice",
            answering(LEVEL, &[first.clone(), first.clone()]),
            "it overlaps an earlier part",
        ),
        (
            "sample-lower-half",
            answering(LEVEL, &[vec![strata(10, "1", "-1")]]),
            "sample: it is not in the upper half",
        ),
        (
            "sample-leaf-too-small",
            answering(LEVEL, &[vec![strata(LEVEL + 1, "1", "1")]]),
            "sample: it is smaller than a stratum",
        ),
        ("sample-tile-inside", answering(LEVEL, &[not_outside]), "it is not proved outside"),
        (
            "sample-tile-false",
            answering(LEVEL, &[vec![(tile_at(6, "0", "1"), DISC)]]),
            "exterior-disc: the",
        ),
        ("sample-level-zero", bundle(0, &[second], &[vec![]]), "not within 1 to 56"),
        ("sample-unpaired", unpaired, "one file of answers for each"),
        ("sample-no-net", bundle(LEVEL, &[], &[]), "a sample needs nets"),
        (
            "sample-no-sampling",
            with_manifest(|manifest| manifest.sampling = None),
            "its role does not fit",
        ),
        (
            "sample-in-version-1",
            with_manifest(|manifest| manifest.format = 1),
            "a key or a role that format version 1 lacks",
        ),
        ("sample-claim-too-good", claiming(honest(), &better), "sampled_area: the claim does not"),
        ("sample-claim-short", claiming(honest(), "17.0"), "at least ten places"),
        (
            "sample-error-bits",
            with_manifest(|x| x.claims.sampled_area.as_mut().unwrap().error_bits = 129),
            "sampled_area.error_bits: the claim does not",
        ),
        (
            "sample-as-a-theorem",
            honest().claiming_area(None, Some("17.0000000000")),
            "area.upper: the claim does not",
        ),
    ]
}

#[test]
fn each_forgery_fails_with_its_own_error() {
    for (name, forgery, error) in forgeries() {
        println!("{name}");
        forgery.rejected(error);
    }
}

#[test]
fn the_honest_twin_gives_the_bound_of_the_page_and_no_theorem() {
    let claimed = mandelcert::internal::decimal::up(&bound(), 10);
    let verdict = claiming(honest(), &claimed).check().unwrap();
    assert_eq!(verdict.sampled_upper(), Some(&bound()));
    assert_eq!((verdict.upper(), verdict.lower(), verdict.area_of()), (None, None, None));
}

#[test]
fn more_words_show_the_same_points_and_giving_up_is_always_allowed() {
    for words in 2..=9 {
        let wider = with_answers(|answers| {
            let far = answers[1].iter_mut().filter(|answer| **answer == Answer::USUAL);
            far.take(20).for_each(|answer| *answer = Answer::Words(words));
        });
        assert_eq!(wider.check().unwrap().sampled_upper(), Some(&bound()));
    }
    let lazy = with_answers(|answers| replace_first(answers, Answer::USUAL, Answer::GivenUp));
    assert!(lazy.check().unwrap().sampled_upper() > Some(&bound()));
}

/// Beside the Siegel disc of the golden mean, many an orbit loses hundreds of bits. With too few words its
/// midpoint still escapes, and its radius is too large only by its shift.
#[test]
fn a_radius_counts_with_its_shift_on_each_number_of_words() {
    let stratum =
        |k: u64| Tile { level: 40, x: 442_406_277_372 + k % 16, y: 711_071_948_513 + k / 16 };
    let answered = |k| {
        let nets = [vec![(stratum(k), NetLeaf::Strata)]];
        (honest_answers(40, &nets)[0][0], nets)
    };
    let all = Vec::from_iter((0..256).map(answered));
    for (too_few, enough) in [(2, 3), (3, 4), (4, 6), (6, 8)] {
        let found = all.iter().find(|(answer, _)| *answer == Answer::Words(enough));
        let (_, nets) = found.unwrap_or_else(|| panic!("no point needs {enough} words"));
        let [right, wrong] = [enough, too_few].map(|words| {
            let mut forged = bundle(40, nets, &[vec![Answer::Words(words)]]);
            forged.manifest.files[1].steps = 1 << 25;
            forged
        });
        right.check().unwrap();
        assert!(right.is_confirmed(), "{enough}");
        wrong.rejected("sample: the point is not shown to escape");
    }
}

#[test]
fn a_sampled_claim_needs_a_sample_of_the_whole_of_m() {
    let mut proved =
        super::exterior_disc::bundle(&[&[(tile_at(6, "1.5", "1.5"), mandelcert::internal::DISC)]]);
    proved.manifest.format = 2;
    claiming(proved.clone(), "17.0000000000").rejected("sampled_area: the claim does not follow");
    proved.manifest.format = 1;
    claiming(proved.clone(), "17.0000000000").rejected("format version 1 lacks");
    proved.manifest.sampling = Some(Sampling { level: LEVEL });
    proved.rejected("format version 1 lacks");
    let roles_alone =
        with_manifest(|x| (x.format, x.sampling, x.claims.sampled_area) = (1, None, None));
    roles_alone.rejected("format version 1 lacks");
    let view = Region { view: Rect::square(1), size: None };
    with_manifest(|manifest| manifest.region = Some(view)).rejected("its role does not fit");
    let coefficients = vec![Rect::point(0, 0), Rect::point(0, 0), Rect::point(1, 0)];
    let julia = mandelcert::internal::julia::subject(coefficients).unwrap();
    with_manifest(|x| x.subject = Subject::Julia(julia)).rejected("its role does not fit");
}

#[test]
fn the_level_and_the_words_have_limits() {
    let one_stratum =
        |level| answering(level, &[vec![(tile_at(level, "1", "1"), NetLeaf::Strata)]]);
    let deep = Options::default().limit(Limit::Depth, 60);
    assert!(one_stratum(1).check().is_ok() && one_stratum(56).check_with(&deep).is_ok());
    let too_deep = bundle(57, &nets(), &[vec![], vec![]]).check_with(&deep).unwrap_err();
    assert!(too_deep.message.contains("not within 1 to 56"));
    let past_depth = bundle(41, &nets(), &[vec![], vec![]]).check().unwrap_err();
    assert_eq!((past_depth.kind, past_depth.rule), (Kind::Declined, Some("sample")));

    // The limit is tested before any work, and so before the wrong answers that come first.
    let wide = |words| {
        with_answers(|answers| {
            answers[0].fill(Answer::USUAL);
            answers[1][1000] = Answer::Words(words);
            answers[1][1001] = Answer::Words(2);
        })
    };
    wide(1024).rejected(IN_M);
    assert_eq!(wide(1025).check().unwrap_err().kind, Kind::Declined);
    let one = [vec![(tile_at(LEVEL, "1", "1"), NetLeaf::Strata)]];
    let unlimited = Options::default().limit(Limit::Precision, u64::MAX);
    let huge = bundle(LEVEL, &one, &[vec![Answer::Words(u32::MAX)]]).check_with(&unlimited);
    assert!(huge.unwrap_err().message.contains("not within 16 to 2^24 bits"));
}

#[test]
fn level_zero_with_no_stratum_to_be_too_large() {
    let no_stratum = [vec![(tile_at(6, "1.5", "1.5"), DISC)]];
    bundle(1, &no_stratum, &[vec![]]).check().unwrap();
    bundle(0, &no_stratum, &[vec![]]).rejected("not within 1 to 56");
}

#[test]
fn a_net_of_endless_strata_runs_out_of_answers_or_of_steps() {
    let all = [vec![(tile_at(2, "1.5", "1.5"), NetLeaf::Strata)]];
    bundle(40, &all, &[vec![Answer::GivenUp; 99]]).rejected("fewer answers than strata");
    let mut bits = encode::BitWriter::default();
    [(0, 31), (u32::MAX, 32)].into_iter().for_each(|(value, width)| bits.unsigned(value, width));
    let mut endless = bundle(40, &all, &[vec![]]);
    endless.contents[1] = part::encode(&Answers { exceptions: 0, bits: bits.finish() }).unwrap();
    endless.manifest.files[1].steps = 10_000;
    endless.rejected(IN_M);
}

#[test]
fn answers_have_one_encoding_and_pay_their_steps() {
    let mut padded = honest();
    let mut answers: Answers = part::decode(&padded.contents[3]).unwrap();
    answers.bits.push(0);
    padded.contents[3] = part::encode(&answers).unwrap();
    padded.rejected("bytes follow the last witness");

    // The point of this stratum has |z_2| > 3, so n = 2, and it is charged 24 + n turns.
    let one = [vec![(tile_at(LEVEL, "1.5", "1.5"), NetLeaf::Strata)]];
    for (words, cost) in [(1, 1), (2, 3), (3, 8), (4, 8), (5, 144), (6, 152), (8, 176)] {
        let mut forged = bundle(LEVEL, &one, &[vec![Answer::Words(words)]]);
        forged.manifest.files[1].steps = 26 * cost;
        forged.check().unwrap();
        forged.manifest.files[1].steps -= 1;
        forged.rejected(IN_M);
    }
}
