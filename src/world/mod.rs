//! The finished data, and questions about it. Nothing here makes a world.

mod annotation;
mod area;
pub(crate) mod arms;
mod biome;
mod climate;
mod datum;
mod exaggeration;
mod extent;
mod facts;
mod generated;
mod geography;
mod graph;
mod ground;
mod habitat;
mod hexes;
mod history;
mod ids;
mod island;
mod latitude;
mod markers;
mod mesh;
mod names;
mod network;
mod passages;
mod peoples;
mod places;
mod plan_things;
mod plans;
mod plates;
mod population;
mod radii;
mod reserved;
mod rock;
mod secrets;
mod shore;
mod society;
mod things;
mod townscape;
mod travel;
mod waters;
mod woodland;
mod zoom;

pub use annotation::Annotation;
pub(crate) use annotation::LabelStyle;
pub(crate) use area::Area;
pub use biome::Biome;
pub(crate) use climate::ClimateSettings;
pub(crate) use datum::{Datum, LOWEST_LAND, MODEL_FLOOR_M, SunkenBasin};
pub(crate) use exaggeration::{Exaggeration, REFERENCE_STEEPNESS, reference_run};
pub(crate) use extent::{Extent, waterside_reach_m};
pub(crate) use facts::{DAY_H, Fact, Measures, climate_words, distance_to_line, travel_time};
pub(crate) use generated::{BasePlaces, NamedWater};
pub(crate) use geography::Geography;
pub use graph::{Center, Corner, Edge, Graph};
pub use ground::Water;
pub(crate) use ground::{FinerValleys, Ground, Overpaint, Rasters, Thickness};
pub(crate) use habitat::Habitat;
pub(crate) use hexes::{Hex, HexGrid};
pub use history::{Event, EventKind, Transfer};
pub(crate) use ids::{
    FOUNDED_REALM, imported_id, is_imported_id, is_local_id, local_id, local_key, shortened_key,
    whole_id,
};
pub(crate) use island::{Cover, Island, IslandGraph, Surroundings, is_coast, volume_at};
pub(crate) use latitude::{Latitude, WindBelt};
pub use markers::{Marker, MarkerKind};
pub use mesh::{CenterId, CornerId, EdgeId};
pub(crate) use mesh::{Mesh, MeshEdge, PerCell, PerCorner, PerEdge};
pub(crate) use names::{Renames, folded, name_before_its_fall, names};
pub(crate) use network::{Network, Survey, Wetness};
pub use passages::Passage;
pub(crate) use passages::{Mentions, capitalised};
pub(crate) use peoples::Outlines;
pub use peoples::People;
pub use places::{
    Border, Bridge, Landmark, LandmarkKind, Places, Rank, Realm, Road, RoadKind, Settlement,
    SiteKind,
};
pub use plans::{
    Building, BuildingKind, Field, FieldKind, Plans, Roof, Street, StreetKind, Wall, Ward,
};
pub(crate) use plates::{BoundaryEdge, BoundaryKind, Plates, RockStructure};
pub(crate) use population::{MOST_PEOPLE, PlanWishes, usual_people};
pub(crate) use radii::SettlementRadii;
pub(crate) use reserved::{HiddenThing, Reserved};
pub use rock::Rock;
pub(crate) use rock::Subsoil;
pub(crate) use shore::{OUTLINE_TOLERANCE, land_rings};
pub(crate) use society::{BATTLEFIELD, is_society_id};
pub use society::{Profile, Province, Relation, RelationKind, Shipment, Society};
pub(crate) use things::{BUILDING_MAP_M, Thing, ThingMut};
pub(crate) use townscape::Townscape;
pub(crate) use travel::{Journey, Link, RoadNetwork, Waterways, boat_hours};
pub(crate) use waters::Line;
pub use waters::{Lake, Mouth, River, Waters};
pub(crate) use woodland::{
    COARSE_GRID_SIDE, Hinterland, LocalWoods, cleared_by, farmland, fields_reach_m, tree_cover,
    woodland,
};
pub(crate) use zoom::Zoom;
