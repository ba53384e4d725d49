//! Takes in a map of Azgaar's generator, as a new map or as a newer export of the open one.

use serde_json::json;

use super::{Editor, Failure, RecipeTree};
use crate::Recipe;
use crate::io::azgaar::AzgaarFile;
use crate::recipe::{Files, IMPORT_KEY};

impl Editor {
    /// The recipe of a new map for the held export at `path`, or `None` if the open map is that one.
    pub(super) fn import(&self, path: &str) -> Result<Option<RecipeTree>, Failure> {
        let held = |path: &str| Some(Files::Held([(path.into(), self.files.get(path)?)].into()));
        let missing = || Failure::Missing { key: IMPORT_KEY.into(), path: path.into() };
        let files = held(path).ok_or_else(missing)?;
        let map = AzgaarFile::read(&files, path)?.map;
        let open = serde_json::Value::from(self.recipe.0.clone());
        let mut recipe = Recipe::new();
        match open["import"]["file"].as_str().filter(|it| !it.is_empty()) {
            Some(old) => {
                let old_seed = held(old).and_then(|files| AzgaarFile::seed(&files, old).ok()?);
                if old_seed.as_deref().or(open["seed"].as_str()) == Some(&map.seed) {
                    return Ok(None);
                }
            }
            // Whoever has lowered the working size wants every map to be quick.
            None => {
                let size = open["terrain"]["working_size"].as_u64();
                let usual = recipe.settings().terrain.working_size.into();
                if let Some(size) = size.filter(|&it| it < usual) {
                    recipe.set_json(&json!({ "terrain": { "working_size": size } }))?;
                }
            }
        }
        recipe.files = files;
        let recipe = crate::api::seeded(&recipe.import(path)?.following(&map)?)?;
        Ok(Some(RecipeTree::of(recipe.to_json())))
    }
}
