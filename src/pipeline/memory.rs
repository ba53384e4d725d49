//! Refuses a job that cannot fit in the machine, before any of it is allocated.

use sysinfo::{MemoryRefreshKind, RefreshKind, System};

use crate::error::{Error, Result};
use crate::formats::{Group, Groups};
use crate::recipe::Settings;

const GIGABYTE: f64 = 1e9;

pub(super) fn check(settings: &Settings, groups: &Groups) -> Result<()> {
    let system = System::new_with_specifics(
        RefreshKind::nothing().with_memory(MemoryRefreshKind::everything()),
    );
    let installed =
        system.cgroup_limits().map_or(system.total_memory(), |limits| limits.total_memory);
    // A system that does not tell reports none.
    if installed == 0 { Ok(()) } else { check_against(settings, groups, installed as f64) }
}

fn check_against(settings: &Settings, groups: &Groups, installed: f64) -> Result<()> {
    let needed = estimate(settings, groups);
    if needed <= installed {
        return Ok(());
    }
    Err(Error::input(format!(
        "this world needs about {:.1} GB of memory, and the machine has {:.1} GB; lower size, mesh.cells or terrain.working_size",
        needed / GIGABYTE,
        installed / GIGABYTE
    )))
}

/// Peak bytes, from rates that were measured on large runs.
fn estimate(settings: &Settings, groups: &Groups) -> f64 {
    let (width, height) = settings.size();
    let working = f64::from(settings.terrain.working_size).powi(2) * settings.extent().frame.area();
    let per_cell = if groups.has(Group::Views) { 2500.0 } else { 600.0 };
    let terrain = if groups.need_terrain() { 150.0 * working } else { 0.0 };
    let rasters = if groups.has(Group::Rasters) { 48.0 * (width * height) as f64 } else { 0.0 };
    per_cell * f64::from(settings.mesh.cells) + terrain + rasters
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_job_too_large_for_the_machine_is_refused_with_its_estimate() {
        let (usual, huge) =
            (Settings::default(), Settings { size: "16385".into(), ..Default::default() });
        assert!(check_against(&usual, &Groups::usual(0), GIGABYTE).is_ok());
        let refusal =
            check_against(&huge, &Groups::usual(0), 2.0 * GIGABYTE).unwrap_err().to_string();
        assert!(refusal.contains("needs about") && refusal.contains("has 2.0 GB"), "{refusal}");
        assert!(check_against(&huge, &Groups::named(&["map".into()]).unwrap(), GIGABYTE).is_ok());
    }
}
