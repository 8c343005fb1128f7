//! Each claim in words, and whether it follows from the derived facts.

use crate::{
    cycles,
    manifest::{
        Area, Audit, Bounds, Claims, Component, Cycle, CycleKind, EscapeTimes, Image, Location,
        Manifest, Membership, Points, Role, SampledArea, Subject,
    },
    numbers::{Rational, Rect, dyadic},
    samples,
};

/// What the witnesses prove.
#[derive(Default)]
pub struct Facts {
    /// Bounds on the area of M, of M within the view if there is one, or of the whole of K.
    pub lower: Option<Rational>,
    pub upper: Option<Rational>,
    /// Not theorems. Each is false with a chance below 2^-128.
    pub sampled_lower: Option<Rational>,
    pub sampled_upper: Option<Rational>,
    pub membership: Option<Membership>,
    pub escape_step: Option<u64>,
    pub period: Option<u64>,
    pub sinks: Option<u64>,
    pub connected: Option<bool>,
    pub cycles: Option<Vec<cycles::Cycle>>,
    /// In a picture, both bounds on the area that each cycle's basin has in the view.
    pub basin_areas: Vec<[Rational; 2]>,
    pub basin: Option<u8>,
    pub image: Option<Image>,
    pub audit: Option<Audit>,
    pub escape_times: Option<EscapeTimes>,
    pub points: Option<Points>,
    pub distance_squared: Option<[Rational; 2]>,
    /// Its period, a rectangle that holds its centre, and a lower bound on its area.
    pub component: Option<(u64, Rect, Rational)>,
}

pub fn judge(manifest: &Manifest, facts: &Facts) -> Vec<(String, bool)> {
    // Every field is named, so that a new kind of claim cannot be forgotten.
    let Claims {
        area,
        sampled_area,
        membership,
        escape_step,
        period,
        sinks,
        connected,
        cycles,
        basin,
        images,
        audit,
        escape_times,
        points,
        distance,
        component,
    } = &manifest.claims;
    let (set, area_of, radius) = match (&manifest.subject, &manifest.region) {
        (Subject::Mandelbrot, None) => ("M", "area(M)", dyadic(1, 1)),
        (Subject::Mandelbrot, Some(_)) => ("M", "area(M in the view)", dyadic(1, 1)),
        (Subject::Family(_), _) => ("the set", "its area", dyadic(1, 1)),
        (Subject::Rational(_), _) => ("the Fatou set", "its area", dyadic(1, 1)),
        (Subject::Julia(julia), _) => ("K", "area(K)", dyadic(1, julia.radius_log2.into())),
    };
    let mut judged = Vec::new();
    let mut say = |statement: String, follows: bool| judged.push((statement, follows));

    if let Some(Area { lower: Some(x), .. }) = area {
        let follows = facts.lower.as_ref().is_some_and(|lower| *lower >= x.value);
        say(format!("{area_of} >= {}", x.text), follows);
    }
    if let Some(Area { upper: Some(x), .. }) = area {
        let follows = facts.upper.as_ref().is_some_and(|upper| *upper <= x.value);
        say(format!("{area_of} <= {}", x.text), follows);
    }
    let sampled = |bound: String, bits: &u32| {
        format!(
            "sampled, and not a theorem: {area_of} {bound}. If BLAKE3 behaves randomly, each seed that \
             the bundle's maker tried had a chance below 2^-{bits} of letting a false bound pass"
        )
    };
    if let Some(SampledArea { lower: Some(x), error_bits, .. }) = sampled_area {
        let follows = facts.sampled_lower.as_ref().is_some_and(|lower| *lower >= x.value);
        say(sampled(format!(">= {}", x.text), error_bits), follows && *error_bits == 128);
    }
    if let Some(SampledArea { upper: Some(x), error_bits, .. }) = sampled_area {
        let follows = facts.sampled_upper.as_ref().is_some_and(|upper| *upper <= x.value);
        say(sampled(format!("<= {}", x.text), error_bits), follows && *error_bits == 128);
    }
    if let Some(side) = membership {
        let statement = match side {
            Membership::Inside => format!("every point of the view is inside {set}"),
            Membership::Outside => format!("every point of the view is outside {set}"),
            Membership::Boundary => format!("the view meets the boundary of {set}"),
        };
        say(statement, *membership == facts.membership);
    }
    if let Some(Points { inside, outside, unknown }) = points {
        let statement = format!(
            "of the listed points, {inside} lie inside {set}, {outside} lie outside it, and {unknown} are unknown"
        );
        say(statement, *points == facts.points);
    }
    if let Some(Bounds { lower, upper }) = distance {
        let follows = facts.distance_squared.as_ref().is_some_and(|[least, most]| {
            lower.value.sqr() <= *least
                && *most <= upper.value.sqr()
                && upper.value > Rational::ZERO
        });
        say(
            format!("{} <= the distance from the view to M <= {}", lower.text, upper.text),
            follows,
        );
    }
    if let Some(Component { period, centre: sides, area }) = component {
        let Rect { re: re_ends, im: im_ends } = sides.rect();
        let follows = facts.component.as_ref().is_some_and(|(n, centre, least)| {
            // The mirror image of a component is one too.
            let [a, b] = &im_ends;
            let holds = |im| Rect { re: re_ends.clone(), im }.contains(centre);
            (holds(im_ends.clone()) || holds([-b, -a])) && n == period && area.lower.value <= *least
        });
        let statement = format!(
            "a hyperbolic component of exact period {period} has its centre in {sides}, and an area of at least {}",
            area.lower.text
        );
        say(statement, follows);
    }
    if let Some(n) = escape_step {
        let statement = format!("every orbit of the view first has |z_n| > {radius} at n = {n}");
        say(statement, *escape_step == facts.escape_step);
    }
    if let Some(n) = period {
        let statement = format!("every c of the view has an attracting cycle of exact period {n}");
        say(statement, *period == facts.period);
    }
    if let Some(n) = sinks {
        say(format!("the number of attracting cycles is at least {n}"), *sinks == facts.sinks);
    }
    if let Some(is_connected) = connected {
        let statement = if *is_connected { "K is connected" } else { "K is disconnected" };
        say(statement.into(), *connected == facts.connected);
    }
    if let Some(listed) = cycles {
        let follows = facts.cycles.as_ref().is_some_and(|all| all.len() == listed.len());
        say(format!("no cycle is twice in the list of {}", listed.len()), follows);
    }
    for (place, Cycle { kind, period, point, multiplier, area }) in
        cycles.iter().flatten().enumerate()
    {
        let follows = facts.cycles.iter().flatten().nth(place).is_some_and(|proved| {
            let holds_the_point = match (point, proved.point(Rational::ZERO)) {
                (Location::Within(sides), Some(point)) => sides.rect().contains(&point),
                (Location::Infinity, None) => true,
                _ => false,
            };
            let is_alike = (*kind, *period) == (proved.kind, proved.period);
            is_alike && holds_the_point && proved.multiplier <= multiplier.upper.value
        });
        let (label, most) = (place + 1, &multiplier.upper.text);
        let kind = if *kind == CycleKind::Parabolic { "parabolic" } else { "attracting" };
        let point = if let Location::Within(sides) = point {
            format!("in {sides}")
        } else {
            "at infinity".into()
        };
        say(
            format!(
                "cycle {label} is {kind}, with exact period {period}, |multiplier| <= {most} and a point {point}"
            ),
            follows,
        );
        if let Some(Bounds { lower, upper }) = area {
            let holds =
                |[least, most]: &[Rational; 2]| lower.value <= *least && *most <= upper.value;
            let statement =
                format!("{} <= area(basin {label} in the view) <= {}", lower.text, upper.text);
            say(statement, facts.basin_areas.get(place).is_some_and(holds));
        }
    }
    if let Some(label) = basin {
        say(
            format!("every point of the view is in the basin of cycle {label}"),
            *basin == facts.basin,
        );
    }
    if let Some([claim @ Image { file, inside, outside, basins, boundary, unknown }]) = images {
        let basins = basins.as_ref().map_or(String::new(), |each| {
            format!(". The basins hold {each:?} of those, but perhaps for their edges")
        });
        let statement = format!(
            "in {file:?}, the {outside} white pixels lie outside {set}, the {boundary} red ones meet its \
             boundary, the {unknown} gray ones are unknown, and the {inside} others lie inside it{basins}"
        );
        say(statement, facts.image.as_ref() == Some(claim));
    }
    if let Some(claim @ Audit { file, confirmed, wrong, glitch, boundary, undecided }) = audit {
        let glitch = glitch.map_or(String::new(), |count| {
            let t = manifest.tolerance.as_ref().map_or(Rational::ZERO, |t| t.0.clone());
            format!(". Of the wrong ones, {count} are shown to be wrong at every point within {t} of a pixel's longer side")
        });
        let mask = match manifest.files.iter().any(|file| file.role == Role::Mask) {
            true => " and says only whether each orbit passes the radius",
            false => "",
        };
        let statement = format!(
            "of the pixels of {file:?}, which is not certified{mask}, {confirmed} are right, {wrong} are \
             wrong, {boundary} meet the boundary, and {undecided} are undecided{glitch}"
        );
        say(statement, facts.audit.as_ref() == Some(claim));
    }
    if let Some(EscapeTimes { escaped, survived, unknown }) = escape_times {
        let (n, radius) = manifest
            .bailout
            .as_ref()
            .map_or((0, radius), |bailout| (bailout.iterations, bailout.escape_radius.0.clone()));
        let points = samples::words(manifest);
        let statement = format!(
            "for {points} {escaped} pixels the least n >= 1 with |z_n| > {radius} is as listed, \
             {survived} have no such n up to {n}, and {unknown} are unknown"
        );
        say(statement, *escape_times == facts.escape_times);
    }

    // A reader could take a listed file for confirmed, so it needs its claim.
    for file in &manifest.files {
        let is_unclaimed = match file.role {
            Role::Image => images.is_none(),
            Role::Audited | Role::Table | Role::Mask => audit.is_none(),
            Role::Times | Role::Steady => escape_times.is_none(),
            Role::Points => points.is_none(),
            Role::Cycles => cycles.is_none(),
            _ => false,
        };
        if is_unclaimed {
            say(format!("{}, of which the manifest claims nothing", file.path), false);
        }
    }
    judged
}
