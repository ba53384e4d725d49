//! What the server keeps between requests.

use serde::Deserialize;
use serde_json::Value;

use super::jobs::Jobs;
use super::uploads::Uploads;
use crate::api::{self, RunCache, RunRequest};
use crate::io::{Group, Groups};
use crate::util::progress::Task;
use crate::{Monitor, Recipe, Result, Warnings, World};

/// Enough to go back and forth over the last few changes.
const KEPT_RUNS: usize = 4;
/// More polygons than this would not show in a draft.
const MOST_DRAFT_CELLS: u32 = 30_000;

#[derive(Clone, Copy, PartialEq, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub(super) enum Quality {
    Thumbnail,
    Draft,
    Full,
}

impl Quality {
    pub fn request(self) -> RunRequest {
        let draft =
            |side| RunRequest { most_cells: MOST_DRAFT_CELLS, ..RunRequest::for_a_draft(side) };
        match self {
            Self::Thumbnail => draft(128),
            Self::Draft => draft(256),
            Self::Full => RunRequest::for_groups(&Groups::of(&[Group::Features, Group::Map])),
        }
    }
}

pub(super) struct State {
    /// The answer to the page's first request.
    pub start: Value,
    pub uploads: Uploads,
    pub jobs: Jobs,
    /// One for each quality, so that many thumbnails do not push out one costly world.
    caches: [RunCache; 3],
}

impl State {
    pub fn new(start: Value, uploads: Uploads, jobs: Jobs) -> Self {
        Self { start, uploads, jobs, caches: [KEPT_RUNS; 3].map(RunCache::keeping) }
    }

    pub fn generate(
        &self,
        recipe: &Recipe,
        quality: Quality,
        request: &RunRequest,
        monitor: &Monitor,
    ) -> Result<World> {
        let task = Task::new(monitor, &Warnings::default());
        api::run(recipe, request, &self.caches[quality as usize], &task)
    }
}
