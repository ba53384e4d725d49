//! The parts of a "Full" JSON export that are read, under the generator's own keys. All else is skipped.
//!
//! Written out again, they are the smaller export that a world keeps among its inputs.

use serde::de::IgnoredAny;
use serde::{Deserialize, Serialize};

use super::loose::{Item, Items, List, Number, Text};

macro_rules! parts {
    ($($(#[$about:meta])* $name:ident { $($(#[$note:meta])* $key:ident: $kind:ty,)* })*) => {$(
        $(#[$about])*
        #[derive(Clone, Debug, Default, Serialize, Deserialize)]
        #[serde(default, rename_all = "camelCase")]
        pub(super) struct $name { $($(#[$note])* pub $key: $kind,)* }
    )*};
}

parts! {
    Export {
        info: Item<Info>,
        settings: Item<Units>,
        map_coordinates: Item<Coordinates>,
        pack: Item<Pack>,
        grid: Item<CoarseGrid>,
        notes: Items<Note>,
        name_bases: Items<NameBase>,
    }
    Info {
        description: Text,
        map_name: Text,
        width: Number,
        height: Number,
        seed: Text,
        /// Marks a copy for players, whose places are in another file.
        is_land_only: Number,
    }
    Units {
        distance_unit: Text,
        distance_scale: Number,
        height_exponent: Number,
        population_rate: Number,
        urbanization: Number,
        options: Item<Options>,
    }
    Options { year: Number, }
    Coordinates { lat_n: Number, lat_s: Number, }
    /// The cells of the land and the shallows, and all that lies on them.
    Pack {
        cells: Items<Cell>,
        features: Items<Feature>,
        cultures: Items<Culture>,
        burgs: Items<Burg>,
        states: Items<State>,
        provinces: Items<Province>,
        rivers: Items<River>,
        /// Older versions have none.
        routes: Option<Items<Route>>,
        markers: Items<Marker>,
        #[serde(skip_serializing)] religions: Items<Unread>,
        #[serde(skip_serializing)] zones: Items<Unread>,
        #[serde(skip_serializing)] markets: Items<Unread>,
    }
    Cell {
        p: List<Number>,
        /// Its cell of the grid.
        g: Number,
        h: Number,
        /// Its feature.
        f: Number,
        biome: Number,
        state: Number,
        province: Number,
        culture: Number,
    }
    /// An ocean, an island or a lake.
    Feature { r#type: Text, name: Text, }
    Culture { name: Text, base: Number, center: Number, removed: Number, }
    Burg {
        name: Text,
        x: Number,
        y: Number,
        cell: Number,
        state: Number,
        culture: Number,
        group: Text,
        population: Number,
        port: Number,
        walls: Number,
        removed: Number,
    }
    State {
        name: Text,
        full_name: Text,
        color: Text,
        capital: Number,
        removed: Number,
        #[serde(skip_serializing)] military: Items<Unread>,
        #[serde(skip_serializing)] campaigns: Items<Unread>,
        #[serde(skip_serializing)] coa: Option<IgnoredAny>,
    }
    Province { name: Text, full_name: Text, state: Number, burg: Number, removed: Number, }
    River {
        /// It is not its place in the list.
        i: Number,
        name: Text,
        discharge: Number,
        cells: List<Number>,
        points: List<List<Number>>,
        removed: Number,
    }
    Route { group: Text, points: List<List<Number>>, removed: Number, }
    Marker { i: Number, r#type: Text, x: Number, y: Number, removed: Number, }
    /// A thing that is only counted.
    Unread { i: Number, removed: Number, }
    /// The cells of the whole sheet.
    CoarseGrid {
        cells: Items<GridCell>,
        points: List<List<Number>>,
        /// Points that lie evenly outside the sheet.
        boundary: List<List<Number>>,
    }
    GridCell { h: Number, temp: Number, }
    Note { id: Text, name: Text, legend: Text, }
    /// `b` has its names, between commas.
    NameBase { name: Text, b: Text, }
}

impl Export {
    /// Leaves only what the land is made from, and no word of the author's.
    pub fn keep_only_the_land(&mut self) {
        (self.notes, self.name_bases) = Default::default();
        let info = self.info.0.get_or_insert_default();
        (info.map_name, info.is_land_only) = (Text::default(), Number(Some(1.0)));
        let Some(Pack { mut cells, mut features, mut rivers, .. }) = self.pack.0.take() else {
            return;
        };
        cells.each_mut().for_each(|it| (it.state, it.province, it.culture) = Default::default());
        features.each_mut().for_each(|it| it.name = Text::default());
        rivers.each_mut().for_each(|it| it.name = Text::default());
        self.pack.0 = Some(Pack { cells, features, rivers, ..Pack::default() });
    }
}
