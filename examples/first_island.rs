//! Makes a crescent island, saves its folder, and draws it again as an atlas page for print.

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
    options.style = Some("atlas".into());
    options.paper = Some("A3".into());
    islewright::render(folder, &options, "output/first-island.pdf")?;
    println!("Wrote {folder} and output/first-island.pdf");
    Ok(())
}
