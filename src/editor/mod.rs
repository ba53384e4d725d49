//! One open map, which answers typed requests. It is all of the studio but the page and the server.
//!
//! It uses no network, disk, clock or thread pool of its own, so it also runs in WebAssembly.

mod close_ups;
mod downloads;
mod files;
mod import;
mod inspection;
mod keeping;
mod pictures;
mod recipe_tree;
pub mod replies;
pub mod requests;
mod ruler;
mod scenes;
mod sheets;
mod stories;
#[cfg(test)]
mod tests;
mod things;
#[cfg(test)]
mod typescript;

use std::sync::Arc;

use crate::api::{self, RunCache, RunRequest};
use crate::export::Target;
use crate::io::{Group, Groups};
use crate::render::GraphView;
use crate::util::cache::Cache;
use crate::util::progress::Task;
use crate::world::Biome;
use crate::{Monitor, Recipe, Warnings, World};

use files::HeldFiles;
pub use recipe_tree::RecipeTree;
pub use replies::{Answer, Failure, Reply};
use replies::{Blobs, Description};
use requests::Quality;
pub use requests::Request;

/// The runs that each cache keeps, which is enough to go back and forth over the last few changes.
const CACHED_RUNS: usize = 4;
/// The sheets that are kept. Each holds its pixels, so they are fewer.
const CACHED_SHEETS: usize = 3;
/// The most polygons in a draft. More would not show.
const MOST_DRAFT_CELLS: u32 = 30_000;
/// The side at which a thumbnail is eroded and drawn, in pixels.
const THUMBNAIL_PX: usize = 128;
/// The side at which a draft is eroded, in pixels.
const DRAFT_PX: usize = 256;

/// One open map: its recipe, the files that it holds, and its caches.
///
/// A clone has a recipe of its own, and shares the files and the caches. So clones can answer
/// requests side by side, for the same map or for others.
#[derive(Clone, Default)]
pub struct Editor {
    recipe: RecipeTree,
    /// The recipe before the latest changes, until its places have been carried over to `recipe`.
    earlier: Option<RecipeTree>,
    files: Arc<HeldFiles>,
    caches: Arc<Caches>,
}

/// What earlier requests have made. No reply depends on what they hold.
struct Caches {
    /// Each quality has its own runs, so that many thumbnails do not push out one costly world.
    thumbnails: RunCache,
    drafts: RunCache,
    worlds: RunCache,
    /// The heights and biomes of full pictures.
    grounds: Cache<pictures::GroundSamples>,
    sheets: Cache<sheets::Sheet>,
}

impl Default for Caches {
    fn default() -> Self {
        Self {
            thumbnails: RunCache::keeping(CACHED_RUNS),
            drafts: RunCache::keeping(CACHED_RUNS),
            worlds: RunCache::keeping(CACHED_RUNS),
            grounds: Cache::keeping(CACHED_RUNS),
            sheets: Cache::keeping(CACHED_SHEETS),
        }
    }
}

impl Editor {
    /// Answers one request. The `monitor` follows the work, and can cancel it.
    ///
    /// # Errors
    /// If the recipe or the request is wrong, a file is not held, or the work is cancelled.
    pub fn handle(&mut self, request: Request, monitor: &Monitor) -> Result<Answer, Failure> {
        let blobs = &mut Blobs::default();
        let reply = match request {
            Request::Describe => Reply::Describe(Box::new(description())),
            Request::Load { recipe, earlier } => {
                (self.recipe, self.earlier) = (recipe, earlier);
                Reply::Load
            }
            Request::Open { bytes } => Reply::Open(self.adopt(files::unpacked(&bytes)?)?),
            Request::Hold { name, bytes } => {
                Reply::Hold { path: self.files.hold(&name, Arc::new(bytes)) }
            }
            Request::File { path } => {
                Reply::File { bytes: self.files.get(&path).map(|bytes| blobs.add(bytes)) }
            }
            Request::Identify { path } => Reply::Identify { file: self.identify(&path, monitor)? },
            Request::TryFile { key, path } => {
                self.try_file(&key, &path, monitor)?;
                Reply::TryFile
            }
            Request::Import { path } => Reply::Import { recipe: self.import(&path)? },
            Request::Picture(request) => Reply::Picture(self.picture(&request, blobs, monitor)?),
            Request::CloseUp(request) => Reply::CloseUp(self.close_up(&request, blobs, monitor)?),
            Request::Scene { at } => Reply::Scene(self.scene(at, blobs, monitor)?),
            Request::Ruler { points } => Reply::Ruler(self.measure(&points, monitor)?),
            Request::Save => Reply::Save(self.save(blobs, monitor)?),
            Request::Print(form) => Reply::Print(self.print(form, blobs, monitor)?),
            Request::Relief(form) => Reply::Relief(self.relief(form, blobs, monitor)?),
            Request::Export(form) => Reply::Export(self.export(form, blobs, monitor)?),
        };
        Ok(Answer { reply, blobs: std::mem::take(blobs) })
    }

    /// The open recipe with its files, once the earlier places have been carried over to it.
    fn settled_recipe(&mut self, monitor: &Monitor) -> Result<Recipe, Failure> {
        self.settle(monitor)?;
        self.files.attach_to(&self.recipe)
    }

    /// The whole world of the open map, with its places.
    fn world(&mut self, monitor: &Monitor) -> Result<World, Failure> {
        let recipe = self.settled_recipe(monitor)?;
        Ok(self.generate(&recipe, Quality::Full, &Quality::Full.run_request(), monitor)?)
    }

    /// Runs those stages that the cache of this `quality` lacks.
    fn generate(
        &self,
        recipe: &Recipe,
        quality: Quality,
        request: &RunRequest,
        monitor: &Monitor,
    ) -> crate::Result<World> {
        let cache = match quality {
            Quality::Thumbnail => &self.caches.thumbnails,
            Quality::Preview | Quality::Draft => &self.caches.drafts,
            Quality::Full => &self.caches.worlds,
        };
        api::run(recipe, request, cache, &Task::new(monitor, &Warnings::default()))
    }
}

impl Quality {
    /// How much of a world a picture of this quality needs.
    fn run_request(self) -> RunRequest {
        let draft =
            |side| RunRequest { most_cells: MOST_DRAFT_CELLS, ..RunRequest::for_a_draft(side) };
        match self {
            Self::Thumbnail => draft(THUMBNAIL_PX),
            Self::Preview | Self::Draft => draft(DRAFT_PX),
            Self::Full => RunRequest::for_groups(&Groups::of(&[Group::Features, Group::Map])),
        }
    }
}

fn description() -> Description {
    let presets = crate::recipe::json::presets().into_iter();
    Description {
        schema: crate::recipe::json::schema(),
        presets: presets.map(|(name, tree)| (name, RecipeTree(tree))).collect(),
        files: crate::recipe::PATH_KEYS.into(),
        island_keys: keeping::ISLAND_KEYS.into(),
        biomes: Biome::all().map(Biome::name).collect(),
        views: GraphView::ALL.map(GraphView::name).into(),
        targets: Target::names().collect(),
        opened: None,
    }
}
