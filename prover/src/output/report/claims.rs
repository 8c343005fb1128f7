//! A manifest's claims as a mathematician would state them.

use mandelcert_certs::{
    Claims, Family, Fold, Julia, Manifest, Rect, Region, Role, Subject,
    claims::{Area, Audit, EscapeTimes, Image, Membership, Points, SampledArea},
    manifest::Bailout,
    number::decimal,
    show::{around, complex, formula, number, polynomial, rounded},
};
use mandelcert_check::internal::{Bundle, BundleKind};
use rug::Rational;

use super::{
    html::Html,
    math::{display, sentence},
};
use crate::numeric::{is_point, middle};

/// The most characters of a formula that is shown exactly, and of one that reads at a glance.
const LONGEST: usize = 160;
const SHORT: usize = 40;
/// The digits that are shown of a number that is longer.
const DIGITS: i32 = 12;

pub fn title(bundle: &Bundle) -> String {
    let set = match bundle.manifest.subject {
        Subject::Mandelbrot => "the Mandelbrot set",
        Subject::Family(ref family) => &formula(family),
        Subject::Julia(_) => "a filled Julia set",
        Subject::Rational(_) => "the basins of a rational map",
    };
    match (&bundle.kind, bundle.manifest.claims.audit.is_some()) {
        (BundleKind::Area(_) | BundleKind::JuliaSet(_), _) => format!("The area of {set}"),
        (BundleKind::Picture(_), false) => format!("A picture of {set}"),
        (BundleKind::Picture(_), true) => format!("An audit of a picture of {set}"),
        (BundleKind::Point(at), _) if is_point(&at.0.region.view) => format!("A point and {set}"),
        (BundleKind::Point(_), _) => format!("A box and {set}"),
        (BundleKind::List(_), _) => format!("A list of points and {set}"),
        (BundleKind::Component(_), _) => format!("A component of {set}"),
        (BundleKind::Table(_), false) => format!("Escape times for {set}"),
        (BundleKind::Table(_), true) => format!("An audit of escape times for {set}"),
    }
}

/// What the letters in the claims stand for.
pub fn definitions(manifest: &Manifest) -> Html {
    let mut text = match &manifest.subject {
        Subject::Mandelbrot => "Let $M$ be the Mandelbrot set: the set of $c$ for which the orbit \
                                $z_0 = 0$, $z_{n+1} = z_n^2 + c$ is bounded."
            .to_owned(),
        Subject::Family(Family { fold, degree, c }) => {
            let folded = match fold {
                Fold::Identity => "$w_n = z_n$",
                Fold::Conjugate => "$w_n$ is the conjugate of $z_n$",
                Fold::Absolute => "$w_n$ has the absolute values of both parts of $z_n$",
            };
            let start = match c {
                None => "Each point is a value of $c$, and $z_0 = 0$.".to_owned(),
                Some(c) if complex(c).len() > LONGEST => {
                    "Each point is a $z_0$, and the manifest gives $c$.".into()
                }
                Some(c) => {
                    format!("Each point is a $z_0$, and $c$ is any point of ${}$.", complex(c))
                }
            };
            format!("Let $z_{{n+1}} = w_n^{{{degree}}} + c$, where {folded}. {start}")
        }
        Subject::Rational(f) => {
            let map = match [&f.numerator, &f.denominator].map(|side| polynomial(side)) {
                [p, q] if p.len() + q.len() > 4 * LONGEST => {
                    "be the rational map that the manifest gives".into()
                }
                [p, q] => format!("be the quotient of ${p}$ by ${q}$"),
            };
            format!(
                "Let $f$ {map}, as a map of the sphere, and let $z_{{n+1}} = f(z_n)$. Its Fatou set $F$ holds \
                 every basin, and the boundary of $F$ is the Julia set."
            )
        }
        Subject::Julia(julia) => format!(
            "{} Its filled Julia set $K$ is the set of $z_0$ for which the orbit \
             $z_{{n+1}} = f(z_n)$ is bounded.",
            map(julia)
        ),
    };
    if let Some(Region { view, size }) = &manifest.region {
        text += &format!(" Let {}", place(manifest, view));
        text += &size.map_or(".".into(), |[w, h]| match manifest.lattice {
            None => format!(", cut into ${w} × {h}$ pixels."),
            Some(_) => format!(". It is the least rectangle around ${w} × {h}$ pixels that are turned as the manifest says."),
        });
        if !manifest.with_role(Role::Jitter).is_empty() {
            text += " The centre of each pixel is moved by the jitter that the bundle lists.";
        }
    }
    if let Some(Bailout { escape_radius, .. }) = &manifest.bailout {
        let radius = number(&escape_radius.0);
        text += &format!(
            " Let $τ$ be the least $n ≥ 1$ with $|z_n| > {radius}$, or $∞$ if there is none."
        );
    }
    sentence(&text).inside("p")
}

fn map(Julia { coefficients, .. }: &Julia) -> String {
    let exact = polynomial(coefficients);
    if exact.len() > 4 * LONGEST {
        let near: Vec<Rect> = coefficients.iter().map(|a| around(a, DIGITS)).collect();
        return format!(
            "Let $f$ be any polynomial whose coefficients are as the manifest gives them in full. \
             They lie within those of ${}$.",
            polynomial(&near)
        );
    }
    match coefficients.iter().all(is_point) {
        true => format!("Let $f(z) = {exact}$."),
        false => format!("Let $f$ be any polynomial ${exact}$, with coefficients in these boxes."),
    }
}

/// The letters of the set and of the region.
fn letters(manifest: &Manifest) -> [&'static str; 2] {
    let [set, point] = match manifest.subject {
        Subject::Mandelbrot => ["M", "c"],
        Subject::Rational(_) => ["F", "z_0"],
        Subject::Julia(_) | Subject::Family(_) => ["K", "z_0"],
    };
    let is_a_point =
        manifest.region.as_ref().is_some_and(|x| x.size.is_none() && is_point(&x.view));
    [set, if is_a_point { point } else { "V" }]
}

fn place(manifest: &Manifest, rect: &Rect) -> String {
    let ([_, name], exact, [re, im]) = (letters(manifest), complex(rect), middle(rect));
    let (centre, [width, height]) =
        (complex(&Rect::point(re, im)), rect.extent().map(|x| number(&x)));
    if exact.len() <= if is_point(rect) { LONGEST } else { SHORT } {
        return format!("${name} = {exact}$");
    }
    let (noun, sides) = match is_point(rect) {
        true => ("point", String::new()),
        false if width.len().max(height.len()) > SHORT => ("rectangle", String::new()),
        false => ("rectangle", format!(" of width ${width}$ and height ${height}$")),
    };
    if !sides.is_empty() && centre.len() <= LONGEST {
        return format!("${name}$ be the {noun}{sides} with its centre at ${centre}$");
    }
    let near = complex(&around(rect, DIGITS));
    format!(
        "${name}$ be the {noun}{sides} that the manifest gives in full, which lies within ${near}$"
    )
}

/// Every claim but a sampled one. Of an audit, only the judgement.
pub fn statements(manifest: &Manifest) -> Vec<Html> {
    let Claims {
        area,
        sampled_area: _,
        membership,
        escape_step,
        period,
        connected,
        sinks,
        cycles,
        basin,
        images,
        escape_times,
        audit,
        points,
        distance,
        component,
    } = &manifest.claims;
    if let Some(audit) = audit {
        return audited(manifest, audit);
    }
    let [set, region] = letters(manifest);
    let say = |text: String| sentence(&text).inside("p");
    let each = if region == "V" { "At every point of $V$, the" } else { "The" };
    let (map, radius) = match &manifest.subject {
        Subject::Mandelbrot | Subject::Family(_) | Subject::Rational(_) => {
            ("$z^2 + c$", Rational::from(2))
        }
        Subject::Julia(julia) => ("$f$", Rational::from(1) << i32::from(julia.radius_log2)),
    };
    let is_in_view = manifest.subject == Subject::Mandelbrot && manifest.region.is_some();
    let measured = if is_in_view { "area(M ∩ V)".to_owned() } else { format!("area({set})") };
    let pixels = |Image { inside, outside, boundary, unknown, .. }: &Image| {
        let meet = boundary.map_or(String::new(), |n| format!(", {n} meet its boundary,"));
        let open = left_open(*unknown);
        if let Subject::Rational(_) = manifest.subject {
            let meet = boundary.map_or(String::new(), |n| format!(", and {n} meet the Julia set"));
            return say(format!(
                "Of the pixels, {inside} lie wholly in one of the basins{meet}.{open}"
            ));
        }
        say(format!(
            "Of the pixels, {inside} lie wholly in ${set}${meet} and {outside} lie wholly outside it.{open}"
        ))
    };
    let times = |(EscapeTimes { escaped, survived, unknown }, bailout): (EscapeTimes, &Bailout)| {
        let last = bailout.iterations;
        let at = |count: u64, claim: String| match count {
            0 => String::new(),
            1 => format!("At the centre of 1 pixel, {claim}. "),
            _ => format!("At the centres of {count} pixels, {claim}. "),
        };
        let stored =
            at(escaped, format!("$τ$ has the value that the bundle stores, and $τ ≤ {last}$"));
        say(stored + &at(survived, format!("$τ > {last}$")) + &left_open(unknown))
    };
    [
        area.as_ref().map(|area| bounds(area, &measured)),
        membership.map(|side| {
            display(&match (side, region) {
                (Membership::Inside, "V") => format!("V ⊂ {set}"),
                (Membership::Outside, "V") => format!("V ∩ {set} = ∅"),
                (Membership::Boundary, _) => format!("{region} ∩ ∂{set} ≠ ∅"),
                (Membership::Inside, _) => format!("{region} ∈ {set}"),
                (Membership::Outside, _) => format!("{region} ∉ {set}"),
            })
        }),
        escape_step
            .map(|n| say(format!("{each} least $n$ with $|z_n| > {}$ is ${n}$.", number(&radius)))),
        period
            .map(|p| say(format!("{each} map {map} has an attracting cycle of exact period {p}."))),
        connected.map(|is| say(format!("$K$ is {}connected.", if is { "" } else { "dis" }))),
        cycles.as_ref().map(|all| super::cycles::table(all, images.first().and_then(|x| x.basins.as_deref()))),
        basin.map(|label| say(format!("{each} orbit tends to cycle {label}."))),
        sinks.filter(|n| *n > 0 && cycles.is_none()).map(|n| {
            say(format!("$f$ has at least {n} attracting cycle{}.", if n == 1 { "" } else { "s" }))
        }),
        distance.as_ref().map(|x| {
            say(format!("Its distance from $M$ is at least ${}$, and at most ${}$.", bound(&x.lower, false), bound(&x.upper, true)))
        }),
        points.map(|Points { inside, outside, unknown }| {
            say(format!("Of the points that the bundle lists, {inside} lie in ${set}$ and {outside} lie outside it.{}", left_open(unknown)))
        }),
        component.as_ref().and_then(|x| {
            let centre = Some(x.centre.value()?).filter(|exact| complex(exact).len() <= LONGEST);
            let centre = complex(&centre.or(x.centre.value().map(|exact| around(&exact, DIGITS)))?);
            Some(say(format!(
                "A hyperbolic component of exact period {} has its centre in ${centre}$, and an area of at least ${}$.",
                x.period,
                bound(&x.area.lower, false)
            )))
        }),
        images.first().map(pixels),
        escape_times.zip(manifest.bailout.as_ref()).map(times),
    ]
    .into_iter()
    .flatten()
    .collect()
}

fn left_open(pixels: u64) -> String {
    match pixels {
        0 => String::new(),
        _ => format!(" Nothing is claimed of the other {pixels}."),
    }
}

fn bounds(Area { lower, upper }: &Area, measured: &str) -> Html {
    display(&match (lower, upper) {
        (Some(lower), Some(upper)) => {
            format!("{} ≤ {measured} ≤ {}", bound(lower, false), bound(upper, true))
        }
        (Some(lower), None) => format!("{measured} ≥ {}", bound(lower, false)),
        (None, Some(upper)) => format!("{measured} ≤ {}", bound(upper, true)),
        (None, None) => format!("{measured} ≥ 0"),
    })
}

/// A long one is rounded outward, and so stays true.
pub fn bound(text: &str, up: bool) -> String {
    match decimal(text) {
        Some(value) if text.len() > SHORT / 2 => number(&rounded(&value, DIGITS, up)),
        _ => text.to_owned(),
    }
}

fn audited(manifest: &Manifest, audit: &Audit) -> Vec<Html> {
    let Audit { confirmed, wrong, glitch, boundary, undecided, .. } = audit;
    let [set, _] = letters(manifest);
    let theirs = match &manifest.bailout {
        Some(Bailout { iterations, .. }) if !manifest.with_role(Role::Mask).is_empty() => {
            format!(
                "Another program's mask says for the centre of each pixel whether $τ > {iterations}$."
            )
        }
        Some(Bailout { iterations, .. }) => format!(
            "Another program's table gives $τ$ at the centre of each pixel, or says that \
             $τ > {iterations}$."
        ),
        None if matches!(manifest.subject, Subject::Rational(_)) => {
            "Another program's picture draws each pixel in the colour of a basin. A pixel is wrong only if all \
             of it lies in another basin."
                .into()
        }
        None => format!(
            "Another program's picture draws pixels as inside or outside ${set}$. A pixel is wrong \
             only if all of it lies on the other side."
        ),
    };
    let either = |n| format!(", {n} meet the boundary, where either answer is right,");
    let rest = format!(
        "Of the others, {confirmed} are confirmed{} and {undecided} are undecided.",
        boundary.map_or(String::new(), either)
    );
    let all = manifest.pixel_count();
    let verb = if *wrong == 1 { "is" } else { "are" };
    let headline = sentence(&format!("${wrong}$ of the ${all}$ pixels {verb} proved wrong."));
    let headline = Html::fill("<p class=\"headline\">{{text}}</p>\n", &[("text", headline)]);
    let glitch = glitch.zip(manifest.tolerance.as_ref()).map_or(String::new(), |(count, tolerance)| {
        let tolerance = number(&rounded(&tolerance.0, DIGITS, false));
        format!("Of those, {count} are glitches: they are proved wrong at every point within ${tolerance}$ pixels. ")
    });
    vec![sentence(&theirs).inside("p"), headline, sentence(&(glitch + &rest)).inside("p")]
}

pub fn sampled(SampledArea { lower, upper, error_bits }: &SampledArea, heading: &str) -> Html {
    let lower = lower.as_ref().map_or(String::new(), |x| format!("{} ≤ ", bound(x, false)));
    let upper = upper.as_ref().map_or(String::new(), |x| format!(" ≤ {}", bound(x, true)));
    let values = [
        ("heading", Html::text(heading)),
        ("bound", display(&format!("{lower}\"sampled \" area(M){upper}"))),
        ("chance", sentence(&format!("$2^-{error_bits}$"))),
    ];
    Html::fill(include_str!("templates/sampled.html"), &values)
}
