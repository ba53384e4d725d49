//! Makes a crescent island, saves its folder, and draws its rivers as a picture of their own.

use islewright::{Recipe, RenderOptions};

fn main() -> islewright::Result<()> {
    let mut recipe = Recipe::new();
    recipe
        .set("seed", "Isle of Mist")?
        .set("island.shape", "crescent")?
        .set("climate.rainfall", 0.8)?;

    let folder = "output/first-island";
    islewright::generate(&recipe)?.save(folder)?;

    let mut options = RenderOptions::default();
    options.view = Some("rivers".into());
    islewright::render(folder, &options, "output/first-island-rivers.png")?;
    println!("Wrote {folder} and output/first-island-rivers.png");
    Ok(())
}
