// Written from the types in src/editor, by `RENEW_TYPES=1 cargo test --lib editor::typescript`.

/** The index of a blob among those of its answer. */
export type BlobIndex = number;

export type BoatWay = {
  distance: string;
  time: string;
};

export type CloseUpRequest = {
  /** `map` or `relief`. */
  view: string;
  region: number[];
  /** The page's pixels along the region's longer side. */
  span: number;
  /** The screen's pixels to one of the page's. */
  density: number;
  /** An earlier year to show. */
  year?: number | null;
};

/** What a page needs to build its controls. */
export type Description = {
  /** The JSON schema of the settings. */
  schema: any;
  /** Every setting of each preset. */
  presets: Record<string, Recipe>;
  /** The keys whose values name files. */
  files: string[];
  /** The keys that belong to one island, and so are left behind when another seed starts a new map. */
  island_keys: string[];
  /** The names of the biomes, by their numbers. */
  biomes: string[];
  /** The views of the graph. */
  views: string[];
  /** The targets of exports. */
  targets: string[];
  /** The recipe that the front end was started with, which only that can fill in. */
  opened: Opened | null;
};

/** A file for the user to save. */
export type Download = {
  /** The island's own name. A recipe is saved without making its world, and has none. */
  island: string;
  /** The chief place in it, if it shows a part of the map and that has one. */
  place: string | null;
  /** What follows those in the file's name, such as `-relief.png`. */
  ending: string;
  bytes: BlobIndex;
  /** Those about the form. The recipe's come with each picture. */
  warnings: string[];
};

/** The fields of the form that downloads an export. Text is as it was typed. */
export type ExportForm = {
  target?: string;
  region?: number[] | null;
  /** In pixels. */
  size?: string | null;
  /** Whether to leave out the secrets. */
  players?: boolean;
};

/** What a file is for. */
export type FileUse =
  /** A recipe, or a zip that holds one. */
  | {
    kind: "recipe";
  }
  /** A sketch or a heightmap. Only the user can tell which. */
  | {
    kind: "picture";
  }
  /** The file that this key of a recipe names. */
  | {
    kind: "input";
    key: string;
  };

/** The heights and biomes under a picture. */
export type Ground = {
  /** It is empty for a relief and a close-up, which always bring their rasters. */
  digest: string;
  /** The columns and rows. */
  size: number[];
  /** The height of the sea, or else of the lowest ground. */
  floor_m: number;
  /** Left out if the digest was known. */
  rasters: GroundRasters | null;
};

/** Each runs row by row from the north-west corner. */
export type GroundRasters = {
  /** Metres, as 32-bit floats with the low byte first. */
  heights: BlobIndex;
  /** The number of each biome, in one byte. */
  biomes: BlobIndex;
};

export type HeldFile = {
  path: string;
  bytes: BlobIndex;
};

/** The pixels of a picture, or those that differ from a known one. */
export type Image = {
  /** Its columns and rows. */
  size: number[];
  /** A digest of each band of rows, from the top. A relief has none. */
  bands: string[];
  /** They cover all the bands that were not known. */
  strips: Strip[];
};

/** The digests that came with a picture. */
export type Known = {
  /** One for each band of rows of the image, from the top. */
  bands: string[];
  /** That of the heights and biomes. */
  ground: string;
};

/** How a name lies, in the terms in which a recipe can change that. */
export type Label = {
  at: number[];
  angle: number;
  curve: number;
  tether: Tether | null;
};

/** What the ruler tells of a line. Text is in the map's units. */
export type Measurement = {
  distance: string;
  /** The heights in metres, at even steps along the line. */
  profile: number[];
  lowest: string;
  highest: string;
  ways: OverlandWay[];
  boat: BoatWay | null;
};

/** What the author should be told of a change. */
export type Notice =
  /** It is another island, with places of its own. */
  | {
    kind: "afresh";
    cause: Origin;
  }
  /** It is another island, but the places stay, because the author has changed some. */
  | {
    kind: "carried";
    cause: Origin;
  }
  /** The land is eroded anew, so lakes, rivers and peaks that the author has named may shift. */
  | {
    kind: "eroded";
  };

/** A recipe that was read from a file. */
export type Opened = {
  /** Its paths are those of held files. */
  recipe: Recipe;
  /** The paths of the files that came with it. */
  inputs: string[];
  /** The files that it named and that did not come with it. */
  lacking: string[];
  warnings: string[];
  /** The same for the same recipe and files, so that a page can tell whether it has taken them in. */
  id: string;
};

/** One of the things that decide which island a recipe makes. */
export type Origin = "seed" | "preset" | "sketch" | "heightmap" | "import";

/** One way through all the points of a line, and the times that it takes. */
export type OverlandWay = {
  name: string;
  distance: string;
  on_foot: string;
  by_horse: string;
};

/** An image, with what is needed to tell what lies at each point of it. */
export type PictureReply = {
  image: Image;
  /** Where the image lies: west, north, east and south. */
  bounds: number[];
  ground: Ground;
  /** Where the heights and the biomes lie. */
  area: number[];
  /** The width and the depth of the whole map. */
  extent_m: number[];
  /** The island's name. */
  name: string;
  things: Thing[];
  /** Only a full picture of the whole map has them. */
  roads: Road[];
  spots: Spot[];
  /** The generated name of each id, also of things that the author has renamed or removed. Only a full picture of the whole map has them. */
  generated_names: Record<string, string>;
  /** Every colour of the map, whether the style or the recipe gives it. */
  colors: Record<string, string>;
  /** What was guessed, and what in the recipe had no effect. */
  warnings: string[];
  /** What each key of the recipe would be if it were left out. */
  usual: Recipe;
  /** The year before the first event of the history, and the present year. */
  years: number[] | null;
  /** Given if this request carried places over. It replaces the recipe and its earlier one. */
  settled: Settled | null;
};

export type PictureRequest = {
  /** `map`, `relief`, `uneroded`, or a view of the graph. */
  view: string;
  quality: Quality;
  /** The factor on the usual number of pixels along a side. */
  detail?: number | null;
  /** An earlier year to show. */
  year?: number | null;
  /** What the asker has of an earlier picture. The reply leaves out what is the same. */
  known?: Known;
};

/** The fields of the form that downloads a map. Text is as it was typed. */
export type PrintForm = {
  /** `svg`, `pdf` or `png`. */
  format?: string;
  /** A view of the graph to draw in place of the map. */
  view?: string | null;
  region?: number[] | null;
  paper?: string | null;
  /** `portrait` or `landscape`. */
  orientation?: string | null;
  bleed?: string | null;
  /** The paper of the pages that a PDF is split over. */
  poster?: string | null;
  dpi?: string | null;
  /** An earlier year to show. */
  year?: number | null;
  /** Whether to leave out the secrets. */
  players?: boolean;
  no_labels?: boolean;
};

/** How much work goes into a picture. Below `full` it is a relief of a draft, which has no places. */
export type Quality =
  | "thumbnail" | "draft" | "full"
  /** A draft, drawn small. */
  | "preview";

export type Recipe = {
  format?: number;
  version?: string;
  seed?: string | null;
  preset?: "island" | "volcanic" | "archipelago" | "atoll" | "fjords" | "mesas" | "continent" | "world" | "classic";
  title?: string;
  size?: string;
  base?: {
    heightmap?: string;
    cell_m?: number | null;
    range_m?: number[];
    height_unit?: "auto" | "m" | "dm" | "cm" | "ft" | "shades";
    scale?: number | null;
    offset?: number | null;
    nodata?: number | null;
    edge_voids?: "auto" | "sea" | "land";
    packing?: "auto" | "brightness" | "terrarium" | "mapbox" | "red-green";
    first_row?: "auto" | "north" | "south";
    raw_size?: number[];
    raw_type?: "auto" | "u8" | "u16" | "i16" | "f32";
    byte_order?: "auto" | "little" | "big";
    sea?: boolean | null;
    sea_level?: number | null;
    trim?: boolean;
    erode?: boolean | null;
    layers?: ({
      generator?: "spectral" | "midpoint" | "diamond-square" | "value" | "perlin" | "simplex" | "worley" | "fault" | "olsen";
      weight?: number;
      frequency?: number | null;
      octaves?: number | null;
      lacunarity?: number;
      persistence?: number;
      wrap?: boolean | null;
      interpolation?: "linear" | "cosine" | "cubic";
      distribution?: "uniform" | "gaussian";
      smoothed?: boolean;
      coefficients?: number[];
      metric?: "euclidean" | "squared" | "manhattan" | "chebyshev";
      points?: number | null;
      jitter?: number | null;
      domain?: "even" | "random";
      coverage?: number;
      offset?: number;
      faults?: number;
      perturbation?: number | null;
      perturbation_frequency?: number;
      perturbation_octaves?: number;
    })[];
  };
  import?: {
    file?: string;
    defaults?: string[];
  };
  mesh?: {
    cells?: number;
    points?: "random" | "poisson" | "jittered" | "square" | "hex";
    relaxation?: number;
  };
  island?: {
    shape?: "noise" | "radial" | "archipelago" | "atoll" | "crescent" | "continent" | "coast" | "world";
    land_share?: number | null;
    irregularity?: number;
    lakes?: number;
    sketch?: string;
    follow_sketch?: number;
    only_drawn?: boolean;
  };
  elevation?: {
    method?: "auto" | "uplift" | "plates" | "plain";
    ranges?: number;
    mountain_share?: number;
    hills?: number;
    volcanoes?: number;
  };
  rivers?: {
    sources?: number;
    least_basin?: number;
  };
  climate?: {
    latitudes?: number[];
    temperature?: number;
    cooling_per_km?: number;
    latitude_span?: number;
    rainfall?: number;
    wind_from_deg?: number | null;
    wind_share?: number;
    deserts?: boolean;
  };
  terrain?: {
    extent_km?: number;
    summit_m?: number;
    exact_summit?: boolean;
    sea_depth_m?: number;
    age?: number;
    ruggedness?: number;
    cliffs?: number;
    reef?: number;
    noise?: number;
    coast_roughness?: number;
    working_size?: number;
    finer_valleys?: "incised" | "balanced";
    local_edits?: boolean;
  };
  erosion?: {
    chain?: ("bedrock" | "glacial" | "sediment" | "waves" | "fluvial" | "pipe" | "thermal" | "olsen-thermal" | "olsen-hydraulic" | "inverse-thermal" | "musgrave" | "raindrop" | "droplet" | "fir" | "noise")[];
    bedrock?: {
      iterations?: number;
      concavity?: number;
      beds?: number;
      faults?: number;
      caprock?: number;
      drowning?: number;
    };
    glacial?: {
      depth?: number;
      cooling?: number;
      snow_line_m?: number | null;
      walls?: number;
    };
    sediment?: {
      load?: number;
      deltas?: number;
      terraces?: number;
    };
    waves?: {
      retreat_m?: number;
      sand?: number;
    };
    fluvial?: {
      iterations?: number;
      concavity?: number;
    };
    pipe?: {
      iterations?: number;
      time_step?: number;
      rain?: number;
      capacity?: number;
      dissolving?: number;
      deposition?: number;
      evaporation?: number;
      layer_share?: number;
      change_share?: number;
      true_metres?: boolean;
    };
    thermal?: {
      iterations?: number;
      talus?: number;
      rate?: number;
    };
    olsen_thermal?: {
      iterations?: number;
      variant?: "reference" | "fast";
      neighborhood?: "auto" | "moore" | "von-neumann" | "rotated";
      talus?: number;
      rate?: number;
    };
    olsen_hydraulic?: {
      iterations?: number;
      variant?: "reference" | "fast";
      neighborhood?: "auto" | "moore" | "von-neumann" | "rotated";
      rain?: number;
      solubility?: number;
      evaporation?: number;
      capacity?: number;
      depth?: number;
    };
    inverse_thermal?: {
      iterations?: number;
      neighborhood?: "auto" | "moore" | "von-neumann" | "rotated";
      talus?: number;
    };
    musgrave?: {
      iterations?: number;
      rain?: number;
      rain_every?: number;
      capacity?: number;
      deposition?: number;
      softness?: number;
    };
    raindrop?: {
      iterations?: number;
      pickup?: number;
      depth?: number;
    };
    droplet?: {
      iterations?: number | null;
      steps?: number;
      inertia?: number;
      capacity?: number;
      dissolving?: number;
      deposition?: number;
      evaporation?: number;
      radius?: number;
    };
    fir?: {
      iterations?: number;
      strength?: number;
    };
    noise?: {
      iterations?: number;
      amount?: number;
      frequency?: number;
      octaves?: number;
    };
  };
  landforms?: {
    inlets?: number;
    plains?: number;
    fans?: number;
    terraces?: number;
    lakes?: "subsided" | "flooded";
    ragged_craters?: boolean;
  };
  places?: {
    realms?: number;
    towns?: number;
    ports?: number;
    villages?: number;
    ruins?: number;
    towers?: number;
    roads?: boolean;
    waterside?: boolean;
    follow_land?: boolean;
    town_forms?: boolean;
    local_changes?: boolean;
    seed?: string;
    keep?: string;
  };
  names?: {
    languages?: ("shire" | "norrin" | "aelish" | "soleran" | "kahuan" | "zahric")[];
    list?: string;
    invent?: boolean;
    seed?: string;
    widest_isle_km?: number;
    distinct?: boolean;
    rename?: Record<string, string>;
  };
  history?: {
    events?: boolean;
    year?: number | null;
    rulers?: boolean;
    battlefields?: boolean;
    hooks?: boolean;
    seed?: string;
  };
  map?: {
    style?: "parchment" | "ink" | "painted" | "portolan" | "atlas" | "political" | "plotter";
    subtitle?: string;
    font?: string;
    icons?: string;
    frame?: "auto" | "chequered" | "rope" | "meander" | "vine" | "ruled" | "survey";
    cartouche?: "auto" | "scroll" | "banner" | "tablet" | "wreath" | "panel";
    compass?: "auto" | "rose" | "lily" | "star" | "sun" | "needle";
    buildings?: "auto" | "shire" | "norrin" | "aelish" | "soleran" | "kahuan" | "zahric";
    type_size?: number;
    symbol_size?: number;
    units?: "km" | "miles";
    legend?: boolean | null;
    arms?: boolean | null;
    thin_places?: boolean;
    only_drawn_rivers?: boolean;
    grid?: "none" | "square" | "hex";
    grid_step?: number | null;
    graticule?: boolean;
    hide?: ("labels" | "settlements" | "landmarks" | "markers" | "plans" | "roads" | "realms" | "provinces" | "arms" | "rivers" | "mountains" | "forests" | "ground" | "shading" | "contours" | "ripples" | "ornaments" | "patina" | "frame" | "title" | "compass" | "scale" | "locator")[];
    colors?: {
      paper?: string | null;
      land?: string | null;
      sea?: string | null;
      shallows?: string | null;
      river?: string | null;
      ink?: string | null;
      forest?: string | null;
      mountain?: string | null;
      road?: string | null;
      border?: string | null;
      text?: string | null;
    };
    fonts?: {
      title?: string;
      realms?: string;
      places?: string;
      waters?: string;
      land?: string;
    };
    weights?: {
      coast?: number;
      rivers?: number;
      roads?: number;
      borders?: number;
      symbols?: number;
    };
  };
  vegetation?: {
    method?: "ramp" | "rules" | "growth";
    ramp?: string;
    tree_spacing_m?: number | null;
    cover?: number;
    iterations?: number;
  };
  curve?: ({
    kind?: "range" | "valley" | "plateau";
    name?: string;
    height_m?: number | null;
    plateau?: number | null;
    slope_size?: number | null;
    points: ({
      at: number[];
      height_m?: number | null;
      plateau?: number | null;
      left_size?: number | null;
      right_size?: number | null;
      left_deg?: number | null;
      right_deg?: number | null;
      left_envelope?: number | null;
      right_envelope?: number | null;
    })[];
    uid?: string;
  })[];
  stroke?: ({
    brush: "land" | "water" | "height" | "temperature" | "moisture" | "biome";
    radius?: number;
    change_m?: number | null;
    change?: number | null;
    biome?: "ocean" | "lake" | "marsh" | "ice" | "beach" | "snow" | "tundra" | "bare" | "scorched" | "taiga" | "shrubland" | "temperate-desert" | "temperate-rain-forest" | "deciduous-forest" | "grassland" | "tropical-rain-forest" | "tropical-seasonal-forest" | "subtropical-desert" | null;
    points: number[][];
    uid?: string;
  })[];
  volcano?: ({
    at: number[];
    height_m?: number | null;
    radius?: number | null;
    name?: string;
    uid?: string;
  })[];
  lake?: {
    at: number[];
    radius?: number;
    name?: string;
    uid?: string;
  }[];
  river?: ({
    name?: string;
    delta?: boolean;
    width?: number | null;
    points: number[][];
    uid?: string;
  })[];
  river_source?: {
    at: number[];
    name?: string;
    uid?: string;
  }[];
  settlement?: ({
    at: number[];
    name?: string;
    rank?: "capital" | "port" | "town" | "village" | "hamlet" | "farm";
    realm?: string;
    id?: string;
    uid?: string;
  })[];
  label?: ({
    at: number[];
    name: string;
    kind?: "range" | "summit" | "volcano" | "forest" | "isle" | "bay" | "sound" | "lagoon" | "sea" | "ruin" | "tower" | "region" | "mill" | "ford" | null;
    id?: string;
    uid?: string;
  })[];
  change?: ({
    id: string;
    name?: string | null;
    at?: number[] | null;
    rank?: "capital" | "port" | "town" | "village" | "hamlet" | "farm" | null;
    population?: number | null;
    wall?: boolean | null;
    plan?: number | null;
    color?: string | null;
    people?: string | null;
    ruler?: string | null;
    faith?: string | null;
    arms?: string | null;
    makes?: string | null;
    text?: string | null;
    hook?: string | null;
    year?: number | null;
    note?: string | null;
    secret_note?: string | null;
    secret?: boolean | null;
    lock?: boolean | null;
    remove?: boolean | null;
    label?: {
      at?: number[] | null;
      size?: number | null;
      angle?: number | null;
      curve?: number | null;
      hide?: boolean | null;
    } | null;
    uid?: string;
  })[];
  marker?: ({
    at: number[];
    kind?: "battle" | "camp" | "cave" | "danger" | "flag" | "fort" | "grave" | "inn" | "lair" | "lighthouse" | "mine" | "portal" | "shrine" | "stones" | "temple" | "treasure" | "tree" | "well" | "windmill" | "wreck";
    name?: string;
    note?: string;
    secret_note?: string;
    secret?: boolean;
    id?: string;
    uid?: string;
  })[];
  road?: {
    from?: string;
    to?: string;
    points?: number[][];
    minor?: boolean;
    secret?: boolean;
    remove?: boolean;
    uid?: string;
  }[];
  realm?: ({
    name: string;
    color?: string | null;
    id?: string;
    outline?: number[][];
    uid?: string;
  })[];
  territory?: {
    realm: string;
    radius?: number;
    points?: number[][];
    outline?: number[][];
    uid?: string;
  }[];
  people?: ({
    id?: string;
    name?: string;
    language?: "shire" | "norrin" | "aelish" | "soleran" | "kahuan" | "zahric" | null;
    names?: string[];
    at?: number[] | null;
    uid?: string;
  })[];
};

/** The fields of the form that downloads the relief. */
export type ReliefForm = {
  region?: number[] | null;
  /** Whether to show the whole land as it was before erosion. That has no finer ground, so it takes no region. */
  uneroded?: boolean;
  /** Whether to leave out the secrets. */
  players?: boolean;
};

/** The reply to the request of the same `type`. */
export type Reply =
  | ({
    type: "describe";
  } & Description)
  | {
    type: "load";
  }
  | ({
    type: "open";
  } & Opened)
  /** Gives the path by which a recipe names the file. */
  | {
    type: "hold";
    path: string;
  }
  /** Has no bytes if the file is not held. */
  | {
    type: "file";
    bytes: BlobIndex | null;
  }
  | {
    type: "identify";
    file: FileUse;
  }
  | {
    type: "try-file";
  }
  /** Has no recipe if the file is another export of the open map, and only needs to take the old one's place. */
  | {
    type: "import";
    recipe: Recipe | null;
  }
  | ({
    type: "picture";
  } & PictureReply)
  | ({
    type: "close-up";
  } & PictureReply)
  | ({
    type: "scene";
  } & SceneReply)
  | ({
    type: "ruler";
  } & Measurement)
  | ({
    type: "save";
  } & Download)
  | ({
    type: "print";
  } & Download)
  | ({
    type: "relief";
  } & Download)
  | ({
    type: "export";
  } & Download);

/** One request to the editor. Its reply has the same `type`. */
export type Request =
  /** Asks what settings, views and exports there are. */
  | {
    type: "describe";
  }
  /** Makes a recipe the open one. It is checked when it is first used. */
  | {
    type: "load";
    recipe: Recipe;
    /** The recipe before the latest changes, if its places are still to be carried over. */
    earlier?: Recipe | null;
  }
  /** Opens a recipe's file, or a zip that holds one with its inputs. */
  | {
    type: "open";
  }
  /** Holds a file, so that a recipe can name it. */
  | {
    type: "hold";
    name: string;
  }
  /** Asks for a file that is held. */
  | {
    type: "file";
    path: string;
  }
  /** Tells by its content what a held file is for. */
  | {
    type: "identify";
    path: string;
  }
  /** Fails unless a map can be made with this held file as the recipe's `key`. It changes nothing. */
  | {
    type: "try-file";
    key: string;
    path: string;
  }
  /** Reads a held export of Azgaar's generator, and gives the recipe of a new map for it. It changes nothing. */
  | {
    type: "import";
    path: string;
  }
  /** Draws the whole map. */
  | ({
    type: "picture";
  } & PictureRequest)
  /** Draws a part of the map in finer detail. */
  | ({
    type: "close-up";
  } & CloseUpRequest)
  /** Makes the 3D scene round a position. */
  | {
    type: "scene";
    at: number[];
  }
  /** Measures the line through these positions. */
  | {
    type: "ruler";
    points: number[][];
  }
  /** Writes the recipe as TOML, in a zip with its files if it names any. */
  | {
    type: "save";
  }
  /** Writes the print map, or a view of the graph. */
  | ({
    type: "print";
  } & PrintForm)
  /** Writes the shaded relief. */
  | ({
    type: "relief";
  } & ReliefForm)
  /** Writes the files for another program, in a zip. */
  | ({
    type: "export";
  } & ExportForm);

export type Road = {
  line: number[][];
  /** The `uid` of the recipe's road, if the author drew it. */
  drawn: string | null;
  secret: boolean;
};

/** The 3D scene round a position. */
export type SceneReply = {
  /** The very file that `export --for scene` writes. */
  glb: BlobIndex;
  /** The metres east and south from the scene's middle to the position. They are 0 but near the map's edge. */
  offset_m: number[];
};

/** The open recipe, once the places of the earlier one have been carried over to it. */
export type Settled = {
  recipe: Recipe;
  /** The file of places that the recipe now names, if that is a new one. */
  kept: HeldFile | null;
  notice: Notice | null;
};

/** Where a thing's symbol or name is drawn. The title is one with an empty id. */
export type Spot = {
  id: string;
  boxes: number[][];
  /** A symbol has none. */
  label: Label | null;
};

/** What is told of a thing. Each text is empty if it has none. */
export type Story = {
  /** Its account in the gazetteer. */
  text: string;
  hook: string;
  ruler: string;
  faith: string;
  makes: string;
  /** The blazon of its arms. */
  arms: string;
  /** A realm's arms, as an SVG. */
  shield: string | null;
  /** The id of the people who live in it, or in its seat. */
  people: string | null;
  /** A people's language. */
  language: string | null;
  /** Its events, and then its relations. */
  told: Told[];
};

/** Some whole rows of an image. */
export type Strip = {
  /** The first of the rows. */
  top: number;
  png: BlobIndex;
};

/** The symbol that a name belongs to. */
export type Tether = {
  at: number[];
  /** The name is drawn at this fraction of the distance from the symbol that the recipe gives. */
  fraction: number;
};

/** Something on the map that has an id. */
export type Thing = {
  id: string;
  name: string;
  /** `settlement`, `marker`, `landmark`, `building`, `river`, `lake`, `realm`, `province` or `people`. */
  class: string;
  /** Such as `village` or `cave`. */
  kind: string;
  at: number[];
  /** How far a landmark reaches from there, as a fraction of the map's longer side. */
  reach: number;
  /** How far a settlement's plan reaches, in the same measure. */
  plan: number | null;
  /** Its course or its outlines. */
  lines: number[][][];
  /** A realm's colour. */
  color: string | null;
  note: string;
  secret: boolean;
  /** Each a heading and its words. */
  facts: string[][];
  story: Story | null;
};

/** An event, or a relation between two realms. */
export type Told = {
  id: string;
  /** A relation has none. */
  year: number | null;
  text: string;
};
