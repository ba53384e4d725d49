//! Searches a few seeds for the island with the longest river, without writing a file.

use islewright::Recipe;

fn length_km(river: &[[f64; 2]]) -> f64 {
    river
        .windows(2)
        .map(|step| (step[1][0] - step[0][0]).hypot(step[1][1] - step[0][1]))
        .sum::<f64>()
        / 1000.0
}

fn main() -> islewright::Result<()> {
    for seed in 1..=5 {
        let world = islewright::generate(Recipe::new().set("seed", seed)?)?;
        let longest = world.rivers().map(length_km).fold(0.0, f64::max);
        let land = world.heights().iter().filter(|&&metres| metres > 0.0).count();
        let land_km2 = land as f64 * (world.cell_m() / 1000.0).powi(2);
        println!("seed {seed}: {land_km2:.0} km² of land, longest river {longest:.1} km");
    }
    Ok(())
}
