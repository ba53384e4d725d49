//! Runs the command as a user does.

mod changes;
mod damage;
mod edits;
mod errors;
mod exports;
mod folder;
mod format_1;
mod format_2;
mod gdal;
mod golden;
mod handouts;
mod heightmaps;
mod import;
mod inland;
mod interiors;
mod levels;
mod names;
mod pictures;
mod press;
mod print;
mod readers;
mod society;
#[cfg(feature = "studio")]
mod studio;
mod support;
mod themes;
mod towns;
mod warnings;
mod world;
mod zoom;
