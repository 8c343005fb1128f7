//! What a checked bundle proves of each pixel of a frame.

use std::collections::{BTreeSet, VecDeque};

use mandelcert_certs::{Role, Subject};
use mandelcert_check::internal::{PixelStatus, Status, Tiles, shown};
use rayon::prelude::*;

use super::{
    boundary, exterior,
    frame::Frame,
    further,
    layer::{Layer, Leaves},
    pixel::Pixel,
};
use crate::{
    bundle::{Checked, each_component},
    error::Result,
    notation::show,
};

pub struct Raster {
    pub frame: Frame,
    /// Row by row, from the top.
    pub pixels: Vec<Pixel>,
    /// How many of them the bundle leaves open, and the checker's rules proved for this picture.
    pub proved_here: usize,
    /// Whether the bundle proves pixels to meet the boundary, so that they are not unknown.
    pub counts_boundary: bool,
    /// What tells each label's cycle from the others, where the bundle lists them.
    pub cycles: Vec<String>,
    /// Whether the subject is a rational map, which has basins and no inside.
    pub is_of_basins: bool,
}

impl Raster {
    /// With `go_further`, the checker's rules are also tried on pixels that the leaves leave open.
    pub fn of(checked: &Checked, frame: Frame, go_further: bool) -> Result<Raster> {
        let Checked { bundle, derived, .. } = checked;
        let pixels = vec![Pixel::UNKNOWN; frame.size[0] as usize * frame.size[1] as usize];
        // A point or a box may have no extent, so only a picture's pixels are marked.
        let of_a_picture = derived.tiles.as_ref().filter(|_| bundle.manifest.pixel_count() > 0);
        let with_boundary = of_a_picture.filter(|tiles| tiles.witnessed.is_some());
        let mut raster = Raster {
            frame,
            pixels,
            proved_here: 0,
            counts_boundary: with_boundary.is_some(),
            cycles: derived.cycles.iter().flatten().map(show::cycle).collect(),
            is_of_basins: matches!(bundle.manifest.subject, Subject::Rational(_)),
        };
        derived.tiles.iter().for_each(|tiles| raster.overlay(Leaves::of(tiles)));
        derived.cells.iter().for_each(|cells| raster.overlay(Leaves::Cells(cells)));
        for roles in [&[Role::Exterior, Role::Cover][..], &[Role::Net]] {
            if bundle.manifest.files.iter().any(|file| roles.contains(&file.role)) {
                raster.overlay(Leaves::Plane(&exterior::atlas(bundle, roles, &raster.frame)?));
            }
        }
        if let Some(tiles @ Tiles { pixels: Some(own), .. }) = with_boundary {
            boundary::mark(&mut raster.pixels, &raster.frame, tiles, own);
        }
        let [.., open] = raster.counts();
        if go_further {
            let (atlas, witnessed) =
                further::proofs(checked, &raster.frame, raster.counts_boundary)?;
            raster.overlay(Leaves::Region(&atlas, &raster.frame.grid()));
            witnessed.into_iter().for_each(|number| raster.pixels[number as usize].boundary = true);
        }
        match bundle.manifest.subject {
            Subject::Mandelbrot => raster.spread_periods(),
            Subject::Julia(_) | Subject::Family(_) | Subject::Rational(_) => (),
        }
        let first = PixelStatus::Whole(Status::Inside(1));
        if shown(first, &bundle.manifest.subject, derived) != first {
            for pixel in &mut raster.pixels {
                pixel.basin = 0;
                if let Status::Inside(label) = &mut pixel.status {
                    *label = 0;
                }
            }
        }
        if derived.tiles.is_none() && derived.cells.is_none() && derived.traps.is_none() {
            // The search finds components of periods that the bundle says nothing about.
            let mut listed = BTreeSet::new();
            for file in bundle.manifest.with_role(Role::Components) {
                each_component(bundle, file, |witness| _ = listed.insert(witness.period))?;
            }
            let unlisted = |pixel: &&mut Pixel| pixel.inside > 0 && !listed.contains(&pixel.period);
            raster.pixels.iter_mut().filter(unlisted).for_each(|pixel| *pixel = Pixel::UNKNOWN);
        }
        raster.proved_here = open - raster.counts()[3];
        Ok(raster)
    }

    pub fn size(&self) -> [usize; 2] {
        self.frame.size.map(|count| count as usize)
    }

    /// Such as `basin 2 (fixed point near -0.5+0.866i)`.
    pub fn basin(&self, label: u32) -> String {
        let name = self.cycles.get(label as usize - 1).map(|name| format!(" ({name})"));
        format!("basin {label}{}", name.unwrap_or_default())
    }

    /// Whether the pixel is counted and drawn as one of the boundary, and not as unknown.
    pub fn is_boundary(&self, pixel: &Pixel) -> bool {
        self.counts_boundary && pixel.meets_boundary()
    }

    /// How many pixels are inside, outside, on the boundary and unknown.
    pub fn counts(&self) -> [usize; 4] {
        let mut counts = [0; 4];
        for pixel in &self.pixels {
            counts[match pixel.status {
                Status::Inside(_) => 0,
                Status::Outside => 1,
                Status::Unknown if self.is_boundary(pixel) => 2,
                Status::Unknown => 3,
            }] += 1;
        }
        counts
    }

    fn overlay(&mut self, leaves: Leaves) {
        let (Some(layer), [width, _]) = (Layer::of(leaves, &self.frame), self.size()) else {
            return;
        };
        self.pixels.par_chunks_mut(width).enumerate().for_each(|(row, line)| {
            for (column, pixel) in line.iter_mut().enumerate() {
                if pixel.status == Status::Unknown {
                    *pixel = pixel.or(layer.pixel(column, row));
                }
            }
        });
    }

    /// Two inside pixels with a common edge lie in one component of the interior of M, so a period
    /// that is proved for one is proved for the other.
    fn spread_periods(&mut self) {
        let ([width, _], pixels) = (self.size(), &mut self.pixels);
        let inside = |pixel: &Pixel| matches!(pixel.status, Status::Inside(_));
        let mut waiting = VecDeque::new();
        for start in 0..pixels.len() {
            let period = pixels[start].period;
            waiting.extend((inside(&pixels[start]) && period > 0).then_some(start));
            // Breadth first, only the edge of what is filled has to wait.
            while let Some(at) = waiting.pop_front() {
                let left = (at % width > 0).then(|| at - 1);
                let right = (at % width + 1 < width).then_some(at + 1);
                let around = [left, right, at.checked_sub(width), Some(at + width)];
                for next in around.into_iter().flatten() {
                    if let Some(pixel) = pixels.get_mut(next).filter(|p| inside(p) && p.period == 0)
                    {
                        pixel.period = period;
                        waiting.push_back(next);
                    }
                }
            }
        }
    }
}
