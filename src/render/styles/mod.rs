//! The styles of the print map. To add one, write a file with a `look` function, and name it twice here.

mod atlas;
mod ink;
mod painted;
mod parchment;
mod plotter;
mod political;
mod portolan;

use schemars::JsonSchema;
use serde::{Deserialize, Serialize};

use super::look::Look;

/// Gives each style its name in `map.style` and `--style`: `OldGold` is `old-gold`.
macro_rules! styles {
    ($($variant:ident => $look:path,)*) => {
        #[derive(Clone, Copy, Debug, PartialEq, Serialize, Deserialize, JsonSchema)]
        #[serde(rename_all = "kebab-case")]
        pub(crate) enum Style { $($variant,)* }

        impl Style {
            pub(super) fn look(self) -> Look {
                match self { $(Self::$variant => $look(),)* }
            }
        }
    };
}

styles! {
    Parchment => parchment::look,
    Ink => ink::look,
    Painted => painted::look,
    Portolan => portolan::look,
    Atlas => atlas::look,
    Political => political::look,
    Plotter => plotter::look,
}
