//! What the firefly's moves are being collected for: a fill, and any number of paths.

use glam::DVec3;

use crate::fault::Fault;

/// This stops an endless loop from filling the memory before anything counts against `--max-segments`.
const MOST_CORNERS: usize = 5_000_000;

#[derive(Default)]
pub struct Tracks {
    pub fill: Option<Fill>,
    /// For each path that has been begun, its first point and where in `path_points` the rest start.
    paths: Vec<(DVec3, usize)>,
    path_points: Vec<DVec3>,
}

pub struct Fill {
    /// The last is being walked. It is empty from `nextLoop` until the next move.
    pub loops: Vec<Vec<DVec3>>,
    corners: usize,
    pub site: u64,
}

impl Tracks {
    pub fn need_every_move(&self) -> bool {
        self.fill.is_some() || !self.paths.is_empty()
    }

    pub fn is_between_loops(&self) -> bool {
        self.fill.as_ref().is_some_and(|fill| fill.loops.last().is_some_and(Vec::is_empty))
    }

    pub fn add_move(&mut self, from: DVec3, to: DVec3) -> Result<(), Fault> {
        let is_between_loops = self.is_between_loops();
        // In a fill, a move of no length can only start a loop.
        if let Some(fill) = self.fill.as_mut().filter(|_| is_between_loops || from != to) {
            [from, to]
                .into_iter()
                .skip(usize::from(is_between_loops))
                .try_for_each(|corner| fill.add_corner(corner))?;
        }
        if !self.paths.is_empty() {
            self.check_paths()?;
            self.path_points.push(to);
        }
        Ok(())
    }

    /// A loop that has not left its first corner starts afresh at the end of the next move.
    pub fn prepare_for_jump(&mut self) {
        let walked = self.fill.as_mut().and_then(|fill| fill.loops.last_mut());
        if let Some(corners) = walked.filter(|corners| corners.len() == 1) {
            corners.clear();
        }
    }

    pub fn begin_path(&mut self, start: DVec3) -> Result<(), Fault> {
        self.check_paths()?;
        self.paths.push((start, self.path_points.len()));
        Ok(())
    }

    pub fn end_path(&mut self) -> Result<Vec<DVec3>, Fault> {
        let (start, rest) = self.paths.pop().ok_or(Fault::NotBegun(["endPath", "beginPath"]))?;
        // Adding zero turns -0.0, which would puzzle whoever prints it, into 0.0.
        let path = [&start].into_iter().chain(&self.path_points[rest..]).map(|point| point + 0.0).collect();
        if self.paths.is_empty() {
            self.path_points.clear();
        }
        Ok(path)
    }

    fn check_paths(&self) -> Result<(), Fault> {
        let is_full = self.paths.len() + self.path_points.len() > MOST_CORNERS;
        if is_full { Err(Fault::TooManyCorners { of: "Path", most: MOST_CORNERS }) } else { Ok(()) }
    }
}

impl Fill {
    pub fn new(start: DVec3, site: u64) -> Fill {
        Fill { loops: vec![vec![start]], corners: 1, site }
    }

    pub fn next_loop(&mut self) {
        if self.loops.last().is_some_and(|corners| !corners.is_empty()) {
            self.loops.push(Vec::new());
        }
    }

    fn add_corner(&mut self, corner: DVec3) -> Result<(), Fault> {
        if self.corners > MOST_CORNERS {
            return Err(Fault::TooManyCorners { of: "Fill", most: MOST_CORNERS });
        }
        if let Some(corners) = self.loops.last_mut().filter(|corners| corners.last() != Some(&corner)) {
            corners.push(corner);
            self.corners += 1;
        }
        Ok(())
    }
}
