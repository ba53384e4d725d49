//! The map's furniture, which is all that it has beside the land: frame, title, compass, scale bar,
//! legend, key, locator and grid.

mod cartouche;
mod compass;
mod frame;
mod graticule;
mod grid;
mod key;
mod legend;
mod locator;
mod panels;
mod placement;
mod scale_bar;

use kurbo::{Point, Rect, Size};

use super::MapContext;
use super::occupancy::{MARK, OccupancyGrid};
use super::plans::SheetPlans;
use super::sheet::Sheet;
use crate::render::look::{LandTints, Part};
use crate::render::scene::{Item, Layer};
use crate::render::settings::{CartoucheKind, CompassKind, FrameKind};

pub(super) use grid::check_step;
use placement::{Placement, Placer};

/// A drawing about the origin, which has still to find its place.
struct Piece {
    size: Size,
    items: Vec<Item>,
}

pub(super) struct Furniture {
    /// The pieces and the frame, which lie over the map.
    pub layers: Vec<Layer>,
    /// The grid and the graticule, which lie among the map's own layers.
    pub grid: Layer,
    /// The room that labels must keep clear of.
    pub taken: Vec<Rect>,
    /// The middle of the compass, if there is one.
    pub compass: Option<Point>,
}

/// A frame, a cartouche and a compass that suit each other.
#[derive(Clone, Copy)]
struct FurnitureSet {
    frame: FrameKind,
    cartouche: CartoucheKind,
    compass: CompassKind,
}

/// The set of a sea chart.
const CHART_SET: FurnitureSet = FurnitureSet {
    frame: FrameKind::Rope,
    cartouche: CartoucheKind::Banner,
    compass: CompassKind::Lily,
};
/// The set of a modern map.
const SURVEY_SET: FurnitureSet = FurnitureSet {
    frame: FrameKind::Survey,
    cartouche: CartoucheKind::Panel,
    compass: CompassKind::Needle,
};
/// The sets from which the seed picks for any other map.
const SETS: [FurnitureSet; 5] = [
    FurnitureSet {
        frame: FrameKind::Chequered,
        cartouche: CartoucheKind::Scroll,
        compass: CompassKind::Rose,
    },
    CHART_SET,
    FurnitureSet {
        frame: FrameKind::Meander,
        cartouche: CartoucheKind::Tablet,
        compass: CompassKind::Star,
    },
    FurnitureSet {
        frame: FrameKind::Vine,
        cartouche: CartoucheKind::Wreath,
        compass: CompassKind::Sun,
    },
    FurnitureSet {
        frame: FrameKind::Ruled,
        cartouche: CartoucheKind::Banner,
        compass: CompassKind::Star,
    },
];

/// The set that the style and the seed pick, with whatever the recipe names in its place.
fn chosen(MapContext { look, world, design, .. }: &MapContext) -> FurnitureSet {
    let usual = match () {
        _ if !look.is_pictorial => SURVEY_SET,
        _ if look.is_chart => CHART_SET,
        _ => world.seed.stream("furniture").pick(&SETS),
    };
    let own = &design.settings;
    FurnitureSet {
        frame: if own.frame == FrameKind::Auto { usual.frame } else { own.frame },
        cartouche: if own.cartouche == CartoucheKind::Auto {
            usual.cartouche
        } else {
            own.cartouche
        },
        compass: if own.compass == CompassKind::Auto { usual.compass } else { own.compass },
    }
}

/// The pieces of furniture that are placed on the map.
#[derive(Clone, Copy, PartialEq)]
enum PieceKind {
    Title,
    Key,
    Legend,
    Locator,
    Compass,
    ScaleBar,
}

impl PieceKind {
    /// All of them, in the order in which they choose their places.
    const ALL: [Self; 6] =
        [Self::Title, Self::Key, Self::Legend, Self::Locator, Self::Compass, Self::ScaleBar];

    fn layer_id(self) -> &'static str {
        match self {
            Self::Title => "title",
            Self::Key => "key",
            Self::Legend => "legend",
            Self::Locator => "locator",
            Self::Compass => "compass",
            Self::ScaleBar => "scale",
        }
    }

    fn is_shown(self, context: &MapContext, plans: &SheetPlans) -> bool {
        let MapContext { view, look, design, .. } = context;
        match self {
            Self::Title => look.shows(Part::Title) && !context.title().is_empty(),
            Self::Key => !plans.keyed.is_empty(),
            Self::Legend => {
                design.settings.legend.unwrap_or(look.land_tints == LandTints::ByHeight)
            }
            Self::Locator => view.continues_beyond_frame() && look.shows(Part::Locator),
            Self::Compass => look.shows(Part::Compass),
            Self::ScaleBar => look.shows(Part::Scale),
        }
    }

    /// Where it lies if nothing is in its way, in fractions of the map from the north-west corner.
    fn customary_position(self) -> Point {
        match self {
            Self::Title => Point::new(0.0, 0.0),
            Self::Key | Self::ScaleBar => Point::new(0.0, 1.0),
            Self::Legend => Point::new(1.0, 1.0),
            Self::Locator => Point::new(1.0, 0.0),
            Self::Compass => Point::new(1.0, 0.9),
        }
    }

    /// The millimetres that its sizes usually count in.
    fn unit(self, sheet: &Sheet) -> f64 {
        if matches!(self, Self::Title | Self::Compass) { sheet.display_unit() } else { sheet.unit }
    }

    fn draw(self, context: &MapContext, plans: &SheetPlans, unit: f64) -> Piece {
        match self {
            Self::Title => cartouche::draw(context, unit),
            Self::Key => key::draw(context, plans, unit),
            Self::Legend => legend::draw(context, unit),
            Self::Locator => locator::draw(context, unit),
            Self::Compass => compass::draw(context, unit),
            Self::ScaleBar => scale_bar::draw(context, unit),
        }
    }
}

/// Draws the furniture, and claims its room. Each piece goes where it hides least, and is drawn
/// smaller if that spares the land.
pub(super) fn arrange(
    context: &MapContext,
    plans: &SheetPlans,
    occupancy: &mut OccupancyGrid,
) -> Furniture {
    let placer = Placer::of(context, occupancy, !plans.bounds.is_empty());
    let mut grid = grid::layer(context);
    grid.items.extend(graticule::items(context));
    let mut furniture = Furniture { layers: Vec::new(), grid, taken: Vec::new(), compass: None };
    for kind in PieceKind::ALL.into_iter().filter(|kind| kind.is_shown(context, plans)) {
        let size_at = |unit| kind.draw(context, plans, unit).size;
        let Some(Placement { rect, resize }) = placer.best(kind, size_at, &furniture.taken) else {
            continue;
        };
        let (unit, is_compass) = (kind.unit(&context.sheet), kind == PieceKind::Compass);
        let mut items = kind.draw(context, plans, unit * resize).items;
        items.iter_mut().for_each(|item| item.shift(rect.center().to_vec2()));
        if is_compass && !context.view.has_open_sea() {
            occupancy.claim_disc(rect.center(), rect.width() / 2.0, MARK);
        } else {
            occupancy.claim(rect, MARK);
        }
        furniture.taken.push(rect.inflate(unit, unit));
        furniture.layers.push(Layer::of_items(kind.layer_id(), items));
        furniture.compass = furniture.compass.or(is_compass.then(|| rect.center()));
    }
    let has_frame = context.look.shows(Part::Frame);
    furniture.layers.extend(has_frame.then(|| frame::layer(context, chosen(context).frame)));
    furniture
}
