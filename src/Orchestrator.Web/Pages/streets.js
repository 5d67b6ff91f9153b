// A street map beneath a job's routes, and the routes along their roads. A map that has lat and lon says in data-earth which part
// of the Web Mercator square it shows: west, north, width and height, as shares of the world.

const TILE_PIXELS = 256;
const DEEPEST_TILES = 19;

function layTiles(map, [west, north, width, height], address, layer) {
  const worldPixels = map.frame.getBoundingClientRect().width * map.zoom / width;
  const z = clamp(Math.round(Math.log2(worldPixels / TILE_PIXELS)), 0, DEEPEST_TILES);
  const count = 2 ** z;
  const inView = (from, size, offset) => [0, 1].map(edge => Math.floor(count * (from + size * (edge - offset) / map.zoom)));
  const [[first, last], [top, bottom]] = [inView(west, width, map.left), inView(north, height, map.top)];
  const old = new Map([...layer.children].map(tile => [tile.dataset.tile, tile]));
  for (let x = first; x <= last; x++) {
    for (let y = Math.max(0, top); y <= Math.min(count - 1, bottom); y++) {
      if (old.delete(`${z}/${x}/${y}`)) continue;
      const tile = add(layer, "image", {
        "data-tile": `${z}/${x}/${y}`,
        href: address.replaceAll("{z}", z).replaceAll("{x}", ((x % count) + count) % count).replaceAll("{y}", y),
        x: `${100 * (x / count - west) / width}%`,
        y: `${100 * (y / count - north) / height}%`,
        width: `${100 / count / width}%`,
        height: `${100 / count / height}%`,
        preserveAspectRatio: "none",
      });
      tile.addEventListener("error", () => tile.setAttribute("visibility", "hidden"));
    }
  }
  old.forEach(tile => tile.remove());
}

/** Each tour is a list of [lat, lon], or null where its roads are not known. */
function followRoads(map, [west, north, width, height], tours) {
  const project = ([lat, lon]) => {
    const east = 0.5 + lon / 360 - west;
    const south = 0.5 - Math.asinh(Math.tan(lat * Math.PI / 180)) / (2 * Math.PI) - north;
    return `${(100 * (east - Math.round(east - width / 2)) / width).toFixed(4)} ${(100 * south / height).toFixed(4)}`;
  };
  const drawn = new Set();
  for (const line of map.figure.querySelectorAll("[data-tour]")) {
    const tour = tours[line.dataset.tour];
    if (!tour) continue;

    // In a crowd a tour is two lines, one of them for its legs at the depots.
    line.setAttribute("d", drawn.has(tour) ? "" : `M${tour.map(project).join(" ")}`);
    line.classList.remove("faint");
    map.figure.classList.add("roads");
    drawn.add(tour);
  }
}

async function addStreets() {
  const onEarth = maps.filter(map => map.figure.dataset.earth).map(map => [map, map.figure.dataset.earth.split(" ").map(Number)]);
  const tiles = document.querySelector("meta[name=tiles]");
  for (const [map, earth] of tiles ? onEarth : []) {
    const layer = add(map.world, "g", { class: "tiles" });
    map.world.prepend(layer);
    map.figure.classList.add("streets");
    if (tiles.dataset.credit) add(map.frame.parentNode, "small", { class: "credit" }, tiles.dataset.credit);

    // Tiles are asked for once the view has come to rest.
    let waiting;
    map.figure.addEventListener("view", () => {
      clearTimeout(waiting);
      waiting = setTimeout(() => layTiles(map, earth, tiles.content, layer), 120);
    });
    layTiles(map, earth, tiles.content, layer);
  }

  const address = document.querySelector("[data-roads]")?.dataset.roads;
  if (!address || onEarth.length === 0) return;
  const tours = await fetch(location.origin + address).then(answer => answer.ok ? answer.json() : null).catch(() => null);
  for (const [map, earth] of tours ? onEarth : []) followRoads(map, earth, tours);
  if (!tours || tours.includes(null)) {
    add(maps[0].figure.closest("section"), "p", { class: "note" }, "Routes that the road server did not give are drawn as straight lines.");
  }
}

addStreets();
