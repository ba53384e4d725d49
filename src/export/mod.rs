//! A saved world in the forms that other programs take. Each target is one row of [`TARGETS`].

mod engines;
mod games;
mod gis;
mod job;
mod layers;
mod levels;
mod meshes;
mod padded;
mod sizes;
mod surface;
mod tiled;
mod vtt;

use crate::io::ExportSink;
use crate::recipe::{GivenKeys, Settings};
use crate::util::error::{Error, Result, choose};
use crate::util::progress::{Monitor, Task};
use crate::util::warnings::Warnings;
use crate::world::{COUNTRY_SIDE, World, woodland};
use job::ExportJob;
use sizes::Sizes;
use surface::Landscape;

/// How [`export`](crate::export) departs from what suits the target. Each option names the targets that take it.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct ExportOptions {
    /// The longer side in pixels, or for `tiled` in tiles.
    pub size: Option<usize>,
    /// `layers`: cuts the rasters into tiles this many pixels wide, which share their edge rows.
    pub tile: Option<usize>,
    /// `gltf` and `stl`: the most that the mesh may lie above or below the terrain, in the world's metres.
    pub error_m: Option<f64>,
    /// Engines, games and meshes: how many times steeper than the world the land is to be.
    pub exaggeration: Option<f64>,
    /// `stl`: the longer side of the print, like `150mm` or `6in`.
    pub width: Option<String>,
    /// `gltf` and `stl`: whether to model the ground under the water, in place of its surface.
    pub sea_floor: bool,
    /// `tiled`: `square` or `hex`.
    pub grid: Option<String>,
    /// `vtt`: the map's style, in place of the recipe's.
    pub style: Option<String>,
    /// Recipe keys and values for this export alone: any under `vegetation`, and those that `render` takes.
    pub set: Vec<(String, String)>,
    /// Whether to replace files that were changed, or that islewright did not write.
    pub force: bool,
    /// Gets what was guessed, and what was given in vain.
    pub warnings: Warnings,
    /// Follows the work, and can cancel it.
    pub monitor: Monitor,
}

#[derive(Clone, Copy)]
pub(crate) struct Target {
    pub name: &'static str,
    sizes: Sizes,
    /// The options that it heeds, beside the size.
    takes: &'static [&'static str],
    /// Writes the files, and returns how to import them.
    write: fn(&mut ExportJob) -> Result<String>,
}

/// Programs and formats, each with the target that serves it.
const OTHER_NAMES: [(&str, &str); 9] = [
    ("blender", "gltf"),
    ("glb", "gltf"),
    ("qgis", "gis"),
    ("arcgis", "gis"),
    ("geotiff", "gis"),
    ("geojson", "gis"),
    ("foundry", "vtt"),
    ("roll20", "vtt"),
    ("minecraft", "worldpainter"),
];

const STEEPENS: &[&str] = &["exaggeration"];

const TARGETS: [Target; 14] = [
    Target {
        name: "unreal",
        sizes: Sizes::Listed(&[505, 1009, 2017, 4033, 8129]),
        takes: STEEPENS,
        write: engines::unreal,
    },
    Target {
        name: "unity",
        sizes: Sizes::Listed(&[33, 65, 129, 257, 513, 1025, 2049, 4097]),
        takes: STEEPENS,
        write: engines::unity,
    },
    Target {
        name: "godot",
        sizes: Sizes::Listed(&[65, 129, 257, 513, 1025, 2049, 4097]),
        takes: STEEPENS,
        write: engines::godot,
    },
    Target {
        name: "gltf",
        sizes: Sizes::any(8192),
        takes: &["exaggeration", "error", "sea-floor"],
        write: meshes::gltf,
    },
    Target {
        name: "stl",
        sizes: Sizes::any(8192),
        takes: &["exaggeration", "error", "sea-floor", "width"],
        write: meshes::stl,
    },
    Target { name: "gis", sizes: Sizes::any(16_385), takes: &[], write: gis::write },
    Target { name: "tiled", sizes: Sizes::any(512), takes: &["grid"], write: tiled::write },
    Target {
        name: "simcity4",
        sizes: Sizes::Stepped { least: 65, step: 64, most: 8193 },
        takes: STEEPENS,
        write: games::simcity,
    },
    Target {
        name: "cities-skylines",
        sizes: Sizes::Listed(&[1081]),
        takes: STEEPENS,
        write: games::skylines,
    },
    Target {
        name: "cities-skylines-2",
        sizes: Sizes::Listed(&[4096]),
        takes: STEEPENS,
        write: games::skylines_2,
    },
    Target {
        name: "worldpainter",
        sizes: Sizes::any(16_385),
        takes: STEEPENS,
        write: games::world_painter,
    },
    Target { name: "azgaar", sizes: Sizes::any(8192), takes: &[], write: games::azgaar },
    Target {
        name: "vtt",
        sizes: Sizes::Stepped { least: 700, step: vtt::SQUARE_PX, most: 8190 },
        takes: &["style"],
        write: vtt::write,
    },
    Target { name: "layers", sizes: Sizes::any(16_385), takes: &["tile"], write: layers::write },
];

impl Target {
    #[cfg(feature = "cli")]
    pub fn names() -> impl Iterator<Item = &'static str> {
        TARGETS.iter().map(|target| target.name)
    }

    /// The target of this name, if it can take the options.
    pub fn chosen(name: &str, options: &ExportOptions) -> Result<Self> {
        if let Ok(target) = choose("program", name, &OTHER_NAMES) {
            return Err(Error::input(format!("unknown target {name:?}; did you mean {target:?}?")));
        }
        let target = choose("target", name, &TARGETS.map(|target| (target.name, target)))?;
        let given = [
            ("tile", options.tile.is_some()),
            ("error", options.error_m.is_some()),
            ("exaggeration", options.exaggeration.is_some()),
            ("width", options.width.is_some()),
            ("sea-floor", options.sea_floor),
            ("grid", options.grid.is_some()),
            ("style", options.style.is_some()),
        ];
        if let Some((option, _)) =
            given.iter().find(|(option, is_given)| *is_given && !target.takes.contains(option))
        {
            let takers: Vec<_> = TARGETS
                .iter()
                .filter(|other| other.takes.contains(option))
                .map(|other| other.name)
                .collect();
            return Err(Error::input(format!(
                "{} takes no --{option}; that is for {}",
                target.name,
                takers.join(", ")
            )));
        }
        within("exaggeration", options.exaggeration, 0.01, 1000.0)?;
        within("error", options.error_m, 0.001, 10_000.0)?;
        within("tile", options.tile.map(|tile| tile as f64), 33.0, 16_385.0)?;
        options.size.map_or(Ok(()), |size| target.sizes(options).check(target.name, size))?;
        Ok(target)
    }

    /// Warns of the recipe keys that were set for this export, and that the target does not use.
    pub fn warn_of_unused(&self, given: &mut GivenKeys, warnings: &Warnings) {
        let unused = match self.name {
            "vtt" => "vegetation map.grid map.grid_step",
            "unreal" | "unity" | "godot" | "gltf" | "layers" => "map",
            "gis" => "map vegetation.tree_spacing_m vegetation.cover vegetation.iterations",
            "tiled" => "map vegetation",
            "worldpainter" => "map names vegetation.tree_spacing_m vegetation.ramp",
            _ => "map names vegetation",
        };
        given.warn_of(unused, &format!("{} does not use that", self.name), warnings);
    }

    /// Its peak memory for each pixel of its size, as measured on large runs.
    pub fn bytes_a_pixel(&self) -> f64 {
        match self.name {
            "vtt" => 10.0,
            "gltf" | "stl" | "layers" => 64.0,
            _ => 48.0,
        }
    }

    /// The size that was asked for, or else the one that suits the world.
    pub fn size(&self, options: &ExportOptions, world: &World) -> usize {
        options.size.unwrap_or_else(|| {
            self.sizes(options).nearest(match self.name {
                "tiled" => 128,
                "vtt" => 60 * vtt::SQUARE_PX,
                "simcity4" => games::simcity_size(world.extent.longer_m),
                _ => world.size().0.max(world.size().1),
            })
        })
    }

    fn sizes(&self, options: &ExportOptions) -> Sizes {
        options.tile.map_or(self.sizes, |tile| Sizes::Stepped {
            least: tile,
            step: tile - 1,
            most: 16_385,
        })
    }

    /// `settings` are the world's, and `files` is asked for once the options are known to be sound.
    pub fn export(
        &self,
        world: &World,
        settings: &Settings,
        options: &ExportOptions,
        files: impl FnOnce() -> Result<ExportSink>,
    ) -> Result<Exported> {
        let (ground, woods_size) = (&world.ground, world.extent.frame.raster_size(COUNTRY_SIDE));
        let landscape = &Landscape {
            world,
            woods: woodland(&ground.height, &ground.biomes, woods_size, world.seed),
            ramp: settings.ramp(&options.warnings)?.map(|(ramp, _)| ramp),
            vegetation: settings.vegetation.clone(),
        };
        landscape.tree_spacing_m()?;
        let (size, task) =
            (self.size(options, world), &Task::new(&options.monitor, &options.warnings));
        let (design, files) = (settings.design()?, files()?);
        let mut job = ExportJob {
            landscape,
            world,
            design,
            options,
            size,
            files,
            task,
            facts: Default::default(),
        };
        job.note("target", self.name);
        let steps = (self.write)(&mut job)?;
        job.finish(self.name, &steps)
    }
}

/// What an export has to tell.
#[cfg_attr(not(feature = "cli"), allow(dead_code))]
pub(crate) struct Exported {
    pub instructions: String,
    pub facts: serde_json::Map<String, serde_json::Value>,
    /// Each with its bytes, unless they went to a folder.
    pub files: Vec<(String, Vec<u8>)>,
}

fn within(option: &str, value: Option<f64>, least: f64, most: f64) -> Result<()> {
    match value.filter(|value| !(least..=most).contains(value)) {
        Some(value) => {
            Err(Error::input(format!("{option} is {value}; it must be from {least} to {most}")))
        }
        None => Ok(()),
    }
}

/// A number to seven digits, as it is printed and as it is then used.
fn tidy(number: f64) -> f64 {
    format!("{number:.6e}").parse().unwrap_or(number)
}

/// To the hundredth, and never −0.
fn hundredths(number: f64) -> f64 {
    (number * 100.0).round() / 100.0 + 0.0
}
