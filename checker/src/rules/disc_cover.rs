//! `spec/disc-cover.md`: each point of a window gives a disc that misses M, by Bieberbach's
//! inequality, and the pixels that the discs paint are outside M.

use mandelcert_certs::Tile;

use crate::{
    arithmetic::{
        Ball, ComplexBox, Enclosure, Fit, Int, Interval, Jet, Overflow, ThinJet, exactly,
    },
    meter::Meter,
    options::Options,
    plane::{
        Square,
        bitmap::{Bitmap, MARK_LEVEL, MarkedDisc, PIXEL_LEVEL},
    },
    stop::{Outcome, ensure},
};

/// The precisions of the orbit, of its last iteration, and of the disc. Every number fits a word.
const ORBIT: u32 = 48;
const LAST: u32 = 32;
const DISC: u32 = 44;

pub const DEEPEST_WINDOW: u32 = 32;
pub const STEPS_FOR_A_WINDOW: u64 = 256;

/// The steps of a point whose orbit ends at z_n.
pub fn steps_for_a_point(n: u64) -> u64 {
    n.saturating_add(24).saturating_mul(2)
}

pub fn steps_for_painting(disc: MarkedDisc) -> u64 {
    disc.rows().len() as u64 / 4
}

/// Clears the bitmap, and paints the discs of a window's points. The window's level is positive.
pub fn paint(
    window: Tile,
    points: &[Tile],
    options: &Options,
    meter: &mut Meter,
    bitmap: &mut Bitmap,
) -> Outcome<()> {
    // 1.
    ensure(window.level <= DEEPEST_WINDOW, "the window is too small")?;
    meter.spend(STEPS_FOR_A_WINDOW)?;
    bitmap.clear();
    for point in points {
        let disc = exactly!(options.integers, ORBIT, meter, |T| disc::<T>(window, *point, meter))?;
        meter.spend(steps_for_painting(disc))?;
        bitmap.paint(disc);
    }
    Ok(())
}

#[expect(clippy::arithmetic_side_effects, reason = "the levels are at most 32 and 7, and n < 2^63")]
fn disc<T: Int>(window: Tile, point: Tile, meter: &mut Meter) -> Outcome<MarkedDisc> {
    // 2. The point. Its unit of length, rho, is a quarter of a pixel.
    let [x, y] = [(window.x, point.x), (window.y, point.y)].map(|(w, k)| (w << point.level) + k);
    let piece = Tile { level: window.level + point.level, x, y };
    let c = Ball::<T>::around(&Square::PLANE.tile(piece, ORBIT)?)?.midpoint();
    let rho = Ball::real(T::whole(1, ORBIT - PIXEL_LEVEL - window.level)?);

    // 3. The orbit.
    let parameter = [c.re.clone(), c.im.clone()];
    let (mut jet, mut n) = (ThinJet::first(&parameter, &rho.re), 1);
    // An orbit that gets this long cannot pay for its steps below.
    let too_long = meter.left / 2;
    while n < too_long
        && let Some(next) = jet.iterate(&parameter, &rho.re)?
    {
        (jet, n) = (next, n + 1);
    }
    n += 1;
    meter.spend(steps_for_a_point(n))?;

    // 4 to 7.
    let fewer = i64::from(LAST) - i64::from(ORBIT);
    let jet = last_iteration(&jet.balls()?.scale(fewer)?, &c.scale(fewer)?, &rho.scale(fewer)?)?;
    let l = logarithm(&jet.z)?;
    let [x, y, r, divisor] = bieberbach(&jet, &l, n)?;

    // 8. The disc in marks, of which rho has 16.
    let marks =
        |length: T| Fit::Ok(length.shl(MARK_LEVEL - 2)?.word()?.div_euclid(divisor.word()?));
    let centre = |k: u64| (2 * k.cast_signed() + 1) << (PIXEL_LEVEL + MARK_LEVEL - 1 - point.level);
    let (x, y) = (marks(x)?.plus(centre(point.x))?, marks(y)?.plus(centre(point.y))?);
    Ok(MarkedDisc::new(x, y, marks(r)?.minus(2)?).ok_or(Overflow)?)
}

/// 4. The last iteration, with room for the tail of the orbit. It gives the jet of zeta.
#[inline(always)]
fn last_iteration<T: Int>(jet: &Jet<T>, c: &Ball<T>, rho: &Ball<T>) -> Fit<Jet<T>> {
    let w = jet.d.rough()?.max_abs()?.shr(2).add(&T::whole(1, LAST - 8)?)?;
    let v = jet.e.rough()?.max_abs()?.shr(2).add(&w.mul_down(&w, LAST)?)?.plus(2)?;
    let Jet { z, d, e } = jet.iterate(c, rho, LAST)?;
    Ok(Jet {
        z: z.widened(&T::whole(1, LAST - 6)?)?,
        d: d.widened(&w.shr(6).plus(1)?)?,
        e: e.widened(&v.shr(6).plus(1)?)?,
    })
}

/// 5 and 6. A real ball that holds ln |zeta|, at the precision of the disc.
#[inline(always)]
#[expect(clippy::arithmetic_side_effects, reason = "a norm is at least 2^32")]
fn logarithm<T: Int>(z: &Ball<T>) -> Outcome<Ball<T>> {
    let norm = z.scale(16 - i64::from(LAST))?.bounding_box()?.norm(16)?;
    // 5.
    ensure(norm.lo >= T::whole(260 * 260, 16)?, "the orbit is not shown to reach radius 260")?;
    // 6.
    let chord = |x: &T| {
        let k = x.bits() - 17;
        T::whole(i64::from(k) - 1, 16)?.add(&x.shr(k))
    };
    let lo = chord(&norm.lo)?.times(&22713.into())?.shl(DISC - 32)?;
    let hi = chord(&norm.hi)?.plus(5643)?.times(&22714.into())?.shl(DISC - 32)?;
    Ok(Ball::around(&ComplexBox { re: Interval { lo, hi }, im: Interval::point(0.into()) })?)
}

/// 7. The disc's centre and radius in units of rho, and the positive divisor of all three.
#[inline(always)]
#[expect(clippy::arithmetic_side_effects, reason = "4 <= n < 2^63, by check 5")]
fn bieberbach<T: Int>(jet: &Jet<T>, l: &Ball<T>, n: u64) -> Fit<[T; 4]> {
    let bits = jet.z.bits().max(jet.d.bits()).max(jet.e.bits());
    let Jet { z, d, e } = jet.scale(i64::from(DISC) - i64::from(bits))?;
    let (z, l, dd) = (z.rough()?, l.rough()?, d.rough()?.square(DISC)?);
    let a = l.mul(&z.mul(&d, DISC)?, DISC)?.doubled()?;
    let b = dd.add(&l.mul(&dd.sub(&z.mul(&e, DISC)?.doubled()?)?, DISC)?)?;

    let m = dd.max_abs(DISC)?.shl(1)?;
    // A shift by 2^32 - 1 leaves 0 already, as any longer one would.
    let for_g = m.shr(u32::try_from(2 * (n - 4)).unwrap_or(u32::MAX)).plus(1)?;
    let q = b.midpoint().max_abs(DISC)?;
    let s = m.add(&for_g)?.add(&b.radius)?.max(q.add(&q.shr(6))?);

    let norm = b.re.mul_down(&b.re, DISC)?.add(&b.im.mul_down(&b.im, DISC)?)?;
    let divisor = s.mul_up(&s, DISC)?.sub(&norm)?.plus(1)?;
    let centre = a.rough()?.mul(&Ball { im: b.im.neg()?, ..b.midpoint() }, DISC)?;
    let radius = s.mul_down(&a.min_abs(DISC)?, DISC)?.sub(&centre.radius)?;
    Ok([centre.re, centre.im, radius, divisor])
}
