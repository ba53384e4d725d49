//! The groups of files that a world folder can hold.

use crate::recipe::Settings;
use crate::util::error::{Result, choose};

/// Above this many cells, the graph's files are too heavy to write unasked.
const MOST_CELLS_UNASKED: u32 = 50_000;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Group {
    Graph,
    Views,
    Rasters,
    Features,
    Map,
}

const NAMED: [(&str, Group); 5] = [
    ("graph", Group::Graph),
    ("views", Group::Views),
    ("rasters", Group::Rasters),
    ("features", Group::Features),
    ("map", Group::Map),
];

impl Group {
    pub fn all() -> impl Iterator<Item = Self> {
        NAMED.into_iter().map(|(_, group)| group)
    }

    pub fn name(self) -> &'static str {
        NAMED[self as usize].0
    }
}

#[derive(Clone, Debug)]
pub(crate) struct Groups(Vec<Group>);

impl Groups {
    pub fn of(groups: &[Group]) -> Self {
        Self(groups.into())
    }

    pub fn usual(settings: &Settings) -> Self {
        match settings.zoom.is_none() && settings.mesh.cells <= MOST_CELLS_UNASKED {
            true => Self(Group::all().collect()),
            false => Self::without_the_graph(),
        }
    }

    pub fn without_the_graph() -> Self {
        Self::of(&[Group::Rasters, Group::Features, Group::Map])
    }

    #[cfg_attr(not(feature = "cli"), allow(dead_code))]
    pub fn named(names: &[String]) -> Result<Self> {
        names.iter().map(|name| choose("group", name, &NAMED)).collect::<Result<_>>().map(Self)
    }

    pub fn has(&self, group: Group) -> bool {
        self.0.contains(&group)
    }

    pub fn need_the_graph(&self) -> bool {
        self.has(Group::Graph) || self.has(Group::Views)
    }

    pub fn need_terrain(&self) -> bool {
        [Group::Rasters, Group::Features, Group::Map].into_iter().any(|group| self.has(group))
    }
}
