//! Gives a finished world other changes than it was made with. No land is made again.

use std::sync::Arc;

use super::zoom;
use crate::generate::places::{ChangeInputs, apply_changes};
use crate::recipe::Settings;
use crate::util::error::Result;
use crate::util::progress::Task;
use crate::util::warnings::Warnings;
use crate::world::{BasePlaces, Geography};

/// The same land with the changes and renames of `settings`. A zoom is made again from its root world.
pub(super) fn changed(
    world: &Geography,
    generated: Arc<BasePlaces>,
    settings: &Settings,
    is_network_stale: bool,
    task: &Task,
) -> Result<Geography> {
    let (mut root, changes, places) = (world.root().clone(), &settings.changes, &settings.places);
    // Where invented names are hidden, those that a rename goes by must be known to be spared.
    let unrenamed = settings.names.invent.then(|| settings.names.without_renames());
    let naming = unrenamed.as_ref().unwrap_or(&settings.names);
    let inputs =
        ChangeInputs { changes, naming, places, history: &settings.history, is_network_stale };
    task.stage("changes", |_| apply_changes(&mut root, generated, inputs, &task.warnings))?;
    // A zoom's renames may be meant for its own small places.
    let warnings = if world.zoom.is_some() { &Warnings::default() } else { &task.warnings };
    root.rename(&naming.rename, &settings.names.rename, warnings);
    if world.zoom.is_none() { Ok(root) } else { zoom::of_settings(&root, settings, task) }
}
