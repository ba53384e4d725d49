//! Connected patches of pixels.

use super::Grid;

/// Which pixels count as joined.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Touch {
    Sides,
    SidesAndCorners,
}

pub(crate) struct Regions {
    /// Each pixel's region, from 1 in reading order; 0 where the pixel is not set.
    pub labels: Grid<u32>,
    /// The pixel count of each label.
    pub areas: Vec<usize>,
}

impl Regions {
    /// For each label, whether it is a region that holds one of `pixels`.
    pub fn holding(&self, pixels: impl Iterator<Item = usize>) -> Vec<bool> {
        let mut holds = vec![false; self.areas.len()];
        pixels.for_each(|index| holds[self.labels[index] as usize] = true);
        holds[0] = false;
        holds
    }
}

impl Grid<bool> {
    /// Labels the patches of set pixels, by joining the runs of each row to those of the row above.
    pub fn regions(&self, touch: Touch) -> Regions {
        let slack = usize::from(touch == Touch::SidesAndCorners);
        let mut runs: Vec<std::ops::Range<usize>> = Vec::new();
        let mut joins = Vec::new();
        let mut above = 0;
        for y in 0..self.rows {
            let (row_start, mut start) = (runs.len(), y * self.columns);
            for run in self.row(y).chunk_by(|a, b| a == b) {
                let end = start + run.len();
                if run[0] {
                    while above < row_start && runs[above].end + self.columns + slack <= start {
                        above += 1;
                    }
                    let touches = |&other: &usize| runs[other].start + self.columns < end + slack;
                    let touching = (above..row_start).take_while(touches);
                    joins.extend(touching.map(|other| (other, runs.len())));
                    runs.push(start..end);
                }
                start = end;
            }
            above = row_start;
        }
        let mut sets = petgraph::unionfind::UnionFind::new(runs.len());
        for (a, b) in joins {
            sets.union(a, b);
        }
        let mut label_of_set = vec![0; runs.len()];
        let mut regions = Regions { labels: Grid::filled(self.size(), 0), areas: vec![0] };
        for (run, set) in runs.into_iter().zip(sets.into_labeling()) {
            if label_of_set[set] == 0 {
                label_of_set[set] = regions.areas.len();
                regions.areas.push(0);
            }
            regions.areas[label_of_set[set]] += run.len();
            regions.labels.values[run].fill(label_of_set[set] as u32);
        }
        regions
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn corners_join_only_when_asked_and_rows_do_not_wrap() {
        let picture = ["#.#..#", "###..#", "...#..", "#....#"].concat();
        let set = Grid::new((6, 4), picture.chars().map(|mark| mark == '#').collect());
        assert_eq!(set.regions(Touch::Sides).areas, [0, 5, 2, 1, 1, 1]);
        assert_eq!(set.regions(Touch::SidesAndCorners).areas, [0, 6, 2, 1, 1]);
    }
}
