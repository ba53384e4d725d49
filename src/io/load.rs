//! Reads back what is needed to draw or export a saved world, and checks it against the manifest.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::groups::Group;
use super::manifest::{MANIFEST, Manifest};
use super::origin::Origin;
use super::staging::Staging;
use super::world_files::{FEATURES, GRAPH, RECIPE};
use super::{features_json, graph_json, listing, state};
use crate::recipe::{Recipe, Settings};
use crate::util::error::{Error, ErrorKind, Result};
use crate::util::grid::Size;
use crate::util::random::Seed;
use crate::util::warnings::Warnings;
use crate::world::{BasePlaces, Geography, IslandGraph, Waters};

/// How much of a saved world to read.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum SavedParts {
    Graph,
    /// The ground, the waters and the places.
    Land,
    /// The land, and the copies of all that it was made from.
    LandAndInputs,
    /// Those, and the graph if the folder has it.
    All,
}

pub(crate) struct SavedWorld {
    folder: PathBuf,
    manifest: Manifest,
}

impl SavedWorld {
    pub fn open(folder: &Path) -> Result<Self> {
        Staging::recover(folder, MANIFEST);
        if !folder.join(MANIFEST).exists() {
            let message = format!(
                "{} is not a world folder: it has no {MANIFEST}; `islewright generate` makes one",
                folder.display()
            );
            return Err(Error::new(ErrorKind::Unreadable, message));
        }
        let with_cure = |error: Error| match listing::is_of_a_newer_format(&folder.join(MANIFEST)) {
            true => error,
            false => {
                error.and(format!("make the world again with: {}", command(folder, "--force")))
            }
        };
        Ok(Self { manifest: Manifest::read(folder).map_err(with_cure)?, folder: folder.into() })
    }

    pub fn seed_text(&self) -> &str {
        &self.manifest.seed
    }

    /// The folder's recipe as it is now. The user may have edited it.
    pub fn recipe(&self) -> Result<Recipe> {
        Recipe::read(self.folder.join(RECIPE))
    }

    /// The settings that the files were made from. Format 1 tells them only while its recipe is unedited.
    pub fn settings(&self) -> Option<Settings> {
        self.manifest.origin(&self.folder).as_ref().and_then(Origin::settings)
    }

    /// The copies of the sketch, the heightmap, the imported map and the name list that have changed since the world was made.
    pub fn changed_inputs(&self, settings: &Settings) -> Vec<String> {
        let inputs = self.manifest.origin(&self.folder).map(|it| it.inputs).unwrap_or_default();
        let shapes_it = |name: &String| {
            [
                &settings.island.sketch,
                &settings.base.heightmap,
                &settings.import.file,
                &settings.names.list,
                &settings.places.keep,
            ]
            .contains(&name)
        };
        let is_changed = |name: &String, content: &String| {
            std::fs::read(self.folder.join(name)).is_ok_and(|bytes| {
                let text = || crate::util::text::decode(&bytes, &Warnings::default());
                listing::checksum_of(&bytes) != *content
                    && (*name != settings.names.list
                        || listing::checksum_of(text().as_bytes()) != *content)
            })
        };
        let changed = inputs.iter().filter(|(name, it)| shapes_it(name) && is_changed(name, it));
        changed.map(|(name, _)| name.clone()).collect()
    }

    /// The command that makes the folder's files follow its recipe and inputs.
    pub fn regenerating_command(&self) -> String {
        command(&self.folder, "")
    }

    /// The graph, which a zoom does not have.
    pub fn read_graph(&self) -> Result<IslandGraph> {
        if self.manifest.origin_m.is_some() {
            let folder = self.folder.display();
            return Err(Error::input(format!(
                "{folder} is a zoom, which has no graph; draw the view from the whole world"
            )));
        }
        let (seed, extent) = (Seed::new(&self.manifest.seed), self.manifest.extent());
        let island = graph_json::read(&self.checked(Group::Graph, GRAPH)?, extent)?.into();
        Ok(IslandGraph { seed, extent, island })
    }

    pub fn has_graph(&self) -> bool {
        self.file(Group::Graph, GRAPH).is_ok()
    }

    /// The ground, the waters and the places.
    pub fn read_geography(&self, warnings: &Warnings) -> Result<Geography> {
        let (seed, extent) = (Seed::new(&self.manifest.seed), self.manifest.extent());
        let root = self.manifest.origin_m.map(|_| self.read_root(seed)).transpose()?;
        let path = self.file(Group::Features, FEATURES)?;
        let is_listed = |name: &str| self.manifest.listing.files.contains_key(name);
        let ground = state::read(|name| self.checked(Group::Features, name), is_listed)?;
        let mut world = match root.zip(self.manifest.origin_m) {
            Some((root, origin_m)) => {
                root.part(origin_m, root.extent_of_zoom(self.size(), extent.longer_m), ground)
            }
            None => Geography::unsettled(seed, extent, ground, Waters::default()),
        };
        let extent = world.extent;
        let cure = format!("mend it, or {}", self.cure(Group::Features));
        (world.waters, world.places) =
            features_json::read(&path, extent).map_err(|error| error.and(&cure))?;
        if !self.manifest.listing.holds_the_same(&self.folder, FEATURES) {
            if !features_json::fits_the_land(&world.waters, extent, &world.ground.water) {
                let cause = "its coasts and rivers are not those of the land in state/, so it comes from another world";
                return Err(Error::reading(&path, cause).and(self.cure(Group::Features)));
            }
            warnings.add(format!(
                "{} was changed since the world was made, and was used as it is now; `generate` does not know of such changes, so make lasting ones in the recipe",
                path.display()
            ));
        }
        world.take_true_heights();
        world.give_ids(&Default::default());
        world.generated = self.read_generated(state::GENERATED)?;
        Ok(world)
    }

    /// The root world that a zoom keeps, so that it can be zoomed again.
    fn read_root(&self, seed: Seed) -> Result<Geography> {
        let unknown = || {
            Error::reading(
                &self.folder.join(MANIFEST),
                "it does not tell what the zoom was made from",
            )
            .and(self.cure(Group::Features))
        };
        let extent = self.settings().ok_or_else(unknown)?.extent();
        let file = |name| self.checked(Group::Features, &state::of_the_root(name));
        let is_listed =
            |name: &str| self.manifest.listing.files.contains_key(&state::of_the_root(name));
        let ground = state::read(file, is_listed)?;
        let (waters, places) = features_json::read(&file(FEATURES)?, extent)?;
        let mut root = Geography::unsettled(seed, extent, ground, waters);
        root.places = places;
        root.generated = self.read_generated(&state::of_the_root(state::GENERATED))?;
        Ok(root)
    }

    fn read_generated(&self, name: &str) -> Result<Option<Arc<BasePlaces>>> {
        let read = || listing::read_json(&self.checked(Group::Features, name)?).map(Arc::new);
        self.manifest.listing.files.contains_key(name).then(read).transpose()
    }

    pub fn recipe_sha256(&self) -> &str {
        &self.manifest.recipe_sha256
    }

    pub fn folder(&self) -> &Path {
        &self.folder
    }

    /// The pixels at the working level, and the bytes of the graph, as the sizes of their files tell.
    pub fn bulk(&self) -> (usize, u64) {
        let bytes = |name: &str| self.folder.join(name).metadata().map_or(0, |file| file.len());
        (
            (bytes(state::HEIGHT) + bytes(&state::of_the_root(state::HEIGHT))) as usize
                / size_of::<f32>(),
            bytes(GRAPH),
        )
    }

    /// That of its rasters.
    pub fn size(&self) -> Size {
        (self.manifest.width, self.manifest.height)
    }

    /// The path of a file that is still what the manifest says.
    fn checked(&self, group: Group, name: &str) -> Result<PathBuf> {
        let path = self.file(group, name)?;
        if self.manifest.listing.holds_the_same(&self.folder, name) {
            return Ok(path);
        }
        let cause = format!(
            "it is not the file that {MANIFEST} lists, so it was cut short, changed, or taken from another world"
        );
        Err(Error::reading(&path, cause).and(self.cure(group)))
    }

    fn cure(&self, group: Group) -> String {
        let flags = format!("--only {} --force", group.name());
        format!("make it again with: {}", command(&self.folder, &flags))
    }

    fn file(&self, group: Group, name: &str) -> Result<PathBuf> {
        let path = self.folder.join(name);
        if self.manifest.listing.files.contains_key(name) && path.exists() {
            return Ok(path);
        }
        let (folder, group) = (self.folder.display(), group.name());
        let cure = command(&self.folder, &format!("--only {group}"));
        let message = format!("{folder} lacks the group `{group}` ({name}); add it with: {cure}");
        Err(Error::new(ErrorKind::Unreadable, message))
    }
}

/// The command line that generates into `folder` from its own recipe.
fn command(folder: &Path, flags: &str) -> String {
    let (recipe, space) = (folder.join(RECIPE), if flags.is_empty() { "" } else { " " });
    let (recipe, folder) = (recipe.display(), folder.display());
    format!("islewright generate \"{recipe}\"{space}{flags} -o \"{folder}\"")
}
