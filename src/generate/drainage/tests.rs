use proptest::prelude::*;

use super::*;
use crate::testing::{rough_hills, seeded};

/// The water level by repeated relaxation from the outlets, which shares nothing with the basin graph.
fn slowly_filled(height: &Grid) -> Grid {
    let is_outlet = |cell: usize| height[cell] <= 0.0 || height.is_on_edge(cell);
    let mut level =
        Grid::from_index(
            height.size(),
            |cell| if is_outlet(cell) { height[cell] } else { f32::MAX },
        );
    loop {
        let lowest_around =
            |cell| level.neighbours(cell).map(|(_, next)| level[next]).fold(level[cell], f32::min);
        let lower = Grid::from_index(height.size(), |cell| lowest_around(cell).max(height[cell]));
        if lower == level {
            return level;
        }
        level = lower;
    }
}

fn any_land() -> impl Strategy<Value = Grid> {
    // Whole metres make flats; the offset ranges from all sea to all land.
    (any::<u32>(), 4usize..70, 4usize..70, -800f32..600.0, any::<bool>()).prop_map(
        |(key, width, height, offset, flats)| {
            rough_hills(key, (width, height)).map(|height| {
                if flats { ((height + offset) / 40.0).round() } else { height + offset }
            })
        },
    )
}

proptest! {
    #![proptest_config(seeded(200))]

    #[test]
    fn all_rain_reaches_the_sea_or_the_edge(height in any_land()) {
        let flow = Flow::route(&height, 1);
        let rain = height.map(|height| f32::from(height > 0.0));
        let area = flow.accumulate(rain.clone());
        let ends = (0..height.len()).filter(|&cell| flow.receiver(cell) == cell);
        prop_assert!(ends.clone().all(|cell| height[cell] <= 0.0 || height.is_on_edge(cell)));
        prop_assert_eq!(ends.map(|cell| area[cell]).sum::<f32>(), rain.values.iter().sum::<f32>());
    }

    #[test]
    fn depressions_fill_to_their_lowest_pass(height in any_land()) {
        prop_assert_eq!(Flow::route(&height, 1).filled(&height), slowly_filled(&height));
    }

    #[test]
    fn drained_land_has_no_depression_but_its_lakes(mut height in any_land()) {
        let planned = Grid::filled(height.size(), false);
        let Drained { flow, lakes, lake_levels } = drain(&mut height, LakePlan { planned: &planned, is_complete: false, dry_basins: &[] }, 100.0, 1);
        let surface = Grid::from_index(height.size(), |cell| height[cell].max(if lakes[cell] > 0 { lake_levels[lakes[cell] as usize] } else { f32::MIN }));
        prop_assert_eq!(flow.upstream_first.len(), height.values.iter().filter(|&&height| height > 0.0).count());
        for (cell, receiver) in flow.links() {
            prop_assert!(surface[receiver] <= surface[cell] + 1e-3);
        }
        let filled = slowly_filled(&height);
        prop_assert!((0..height.len()).all(|cell| (filled[cell] - surface[cell]).abs() < 1e-3));
    }

    #[test]
    fn streams_never_cross(mut height in any_land()) {
        let planned = Grid::filled(height.size(), false);
        let Drained { flow, lakes, .. } = drain(&mut height, LakePlan { planned: &planned, is_complete: false, dry_basins: &[] }, 100.0, 1);
        let joined = |a: usize, b: usize| (flow.receiver(a) == b && lakes[a] == 0) || (flow.receiver(b) == a && lakes[b] == 0);
        for cell in (0..height.len() - height.columns).filter(|cell| (cell + 1) % height.columns != 0) {
            prop_assert!(!(joined(cell, cell + height.columns + 1) && joined(cell + 1, cell + height.columns)));
        }
    }
}
