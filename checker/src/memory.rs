//! "Memory" in `spec/format.md`: what a bundle may take, and asking the system before taking it.
//!
//! Rust ends a program whose allocation fails, which would leave no verdict. So whatever a bundle can
//! make large is reserved in a way that can fail.

use mandelcert_certs::{File, Manifest, Role, Subject, role::Form};

use crate::stop::{Outcome, Stop};

/// A bound on the bytes that one thread holds to check the bundle, from the manifest alone.
/// The caller's limit on tiles is `most_tiles`.
pub fn declared_memory(manifest: &Manifest, most_tiles: u64) -> u64 {
    let sum = |role: Role, held: &dyn Fn(&File) -> u64| {
        manifest.with_role(role).into_iter().map(held).fold(0, u64::saturating_add)
    };
    let for_a_byte = match &manifest.subject {
        Subject::Julia(f) if f.coefficients.len() <= 3 => 32,
        Subject::Julia(_) | Subject::Mandelbrot | Subject::Family(_) | Subject::Rational(_) => 96,
    };
    let cells = sum(Role::Cells, &|file| file.size.saturating_mul(for_a_byte));
    let points = sum(Role::Boundary, &|file| file.size.saturating_mul(64));
    // However long its witness, a leaf ends at most 60 splits.
    let [tiles, square] = [Role::Tiles, Role::Square]
        .map(|role| sum(role, &held_by_tiles).min(most_tiles.saturating_mul(1 << 13)));
    let largest = manifest.files.iter().map(while_read).max().unwrap_or(0);
    let table = if manifest.bailout.is_some() { manifest.pixel_count() } else { 0 };
    let table = table.saturating_mul(if manifest.tolerance.is_some() { 5 } else { 4 });
    let listed = sum(Role::Points, &|file| file.size.saturating_mul(8));
    let listed = listed.saturating_add(sum(Role::Cycles, &|file| file.size.saturating_mul(16)));
    [cells, points, listed, tiles, square, largest, table, sum(Role::Jitter, &|file| file.size)]
        .into_iter()
        .fold(0, u64::saturating_add)
}

fn held_by_tiles(file: &File) -> u64 {
    let leaves = file.size.saturating_mul(5).min(file.steps / 512);
    file.size.saturating_mul(128).saturating_add(leaves.saturating_mul(104))
}

/// What a file takes only while it is read.
fn while_read(file: &File) -> u64 {
    let times_size = |factor: u64| file.size.saturating_mul(factor);
    match file.role.traits().form {
        _ if file.role == Role::Cycles => times_size(64),
        Form::Plain => times_size(4),
        Form::Entries => times_size(36),
        Form::Tree => times_size(4).saturating_add(file.size.min(1 << 20).saturating_mul(256)),
    }
}

/// Stops unless the system would now give `count` times `each` bytes.
pub fn room_for(count: u64, each: u64) -> Outcome<()> {
    let bytes = usize::try_from(count.saturating_mul(each)).or(Err(Stop::OutOfMemory))?;
    let mut probe = Vec::<u8>::new();
    probe.try_reserve_exact(bytes).or(Err(Stop::OutOfMemory))?;
    // An allocation that nothing looks at may be compiled away.
    std::hint::black_box(&probe);
    Ok(())
}

/// As `vec![item; count]`, but it can fail.
#[cfg(feature = "pictures")]
pub fn filled<T: Clone>(count: u64, item: T) -> Outcome<Vec<T>> {
    let (count, mut list) = (usize::try_from(count).or(Err(Stop::OutOfMemory))?, Vec::new());
    list.try_reserve_exact(count).or(Err(Stop::OutOfMemory))?;
    list.resize(count, item);
    Ok(list)
}

/// As `Vec::push`, but it can fail.
pub fn push<T>(list: &mut Vec<T>, item: T) -> Outcome<()> {
    list.try_reserve(1).or(Err(Stop::OutOfMemory))?;
    list.push(item);
    Ok(())
}
