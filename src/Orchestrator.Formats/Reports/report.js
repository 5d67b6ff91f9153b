// Zoom, details on pointing, and picking out a route. A report reads and prints without any of it.
// Users' text is only ever put into the page as textContent.

const MOST_ZOOM = 128;
const REACH = 14; // Pixels within which the pointer finds a place.
const MOST_NAMED = 90; // With more places in view, names would hide the routes.
const FEW_PLACES = 30; // A map of no more is not zoomed to a picked route.
const LETTER = 6.3; // The mean width of one, in pixels.
const MOST_IN_TIP = 4;

const maps = [];
let picked = "";

function add(parent, name, attributes = {}, text = "") {
  const element = document.createElementNS(parent.namespaceURI, name);
  for (const [key, value] of Object.entries(attributes)) element.setAttribute(key, value);
  element.textContent = text;
  return parent.appendChild(element);
}

const clamp = (value, least, most) => Math.min(most, Math.max(least, value));
const routesOf = element => element?.closest("[data-route]")?.dataset.route.split(" ") ?? [];
const tip = add(document.body, "div", { class: "tip", role: "tooltip", hidden: "" });

/** Shows each text with its first line as a heading, beside the pointer. */
function showTip(texts, pointer) {
  tip.replaceChildren();
  for (const text of texts.slice(0, MOST_IN_TIP)) {
    const [heading, ...lines] = text.split("\n");
    add(tip, "b", {}, heading);
    add(tip, "p", {}, lines.join("\n"));
  }
  if (texts.length > MOST_IN_TIP) add(tip, "p", {}, `And ${texts.length - MOST_IN_TIP} more here`);
  tip.hidden = texts.length === 0;
  if (tip.hidden) return;
  const beside = (at, size, room) => `${Math.max(4, at + 16 + size < room ? at + 16 : at - 16 - size)}px`;
  tip.style.left = beside(pointer.clientX, tip.offsetWidth, document.documentElement.clientWidth);
  tip.style.top = beside(pointer.clientY, tip.offsetHeight, document.documentElement.clientHeight);
}

/**
 * Everything on a map is placed by percentages of its world, so zooming only makes the world larger than its frame:
 * lines, marks and names keep their size. Positions here are shares of the world or of the frame, from 0 to 1.
 */
class MapView {
  zoom = 1;
  left = 0;
  top = 0;
  pointers = new Map();

  constructor(figure) {
    this.figure = figure;
    this.frame = figure.querySelector(".frame > svg");
    this.world = figure.querySelector(".world");
    const share = (mark, axis) => parseFloat(mark.getAttribute(`c${axis}`) ?? mark.getAttribute(axis)) / 100;
    this.places = [...figure.querySelectorAll(".place")].map(mark =>
      ({ ...mark.dataset, x: share(mark, "x"), y: share(mark, "y"), routes: routesOf(mark), isHome: mark.matches(".home") }));
    this.names = add(this.world, "g");
    this.ring = add(this.world, "circle", { class: "ring", r: 0 });
    const tools = add(this.frame.parentNode, "div", { class: "tools" });
    const tool = (sign, name, act) => add(tools, "button", { type: "button", title: name, "aria-label": name }, sign).addEventListener("click", act);
    tool("+", "Zoom in", () => this.zoomBy(2));
    tool("−", "Zoom out", () => this.zoomBy(0.5));
    tool("↺", "Show all", () => this.show(1, 0, 0));
    this.frame.setAttribute("tabindex", "0");
    this.listen();
  }

  listen() {
    const on = (name, act) => this.frame.addEventListener(name, act, { passive: false });
    on("pointerdown", event => {
      this.pointers.set(event.pointerId, event);
      this.dragged = 0;
    });
    on("pointermove", event => this.pointers.has(event.pointerId) ? this.drag(event) : this.point(event));
    for (const name of ["pointerup", "pointercancel", "pointerleave"]) on(name, event => this.pointers.delete(event.pointerId));
    on("pointerleave", event => event.pointerType === "mouse" && this.circle(null));
    on("dblclick", event => this.zoomBy(2, this.at(event)));
    on("click", event => {
      if (this.dragged > 4) return;
      const [place] = this.point(event);
      const route = (place?.routes ?? routesOf(event.target))[0];
      if (route !== undefined) pick(route);
    });

    // The wheel alone scrolls the page. Pinching a touchpad also comes as Ctrl and the wheel.
    on("wheel", event => {
      if (!event.ctrlKey && !event.metaKey) return;
      event.preventDefault();
      this.zoomBy(2 ** clamp(-event.deltaY / 100, -1, 1), this.at(event));
    });
    on("keydown", event => {
      const factor = { "+": 2, "=": 2, "-": 0.5 }[event.key];
      const step = { ArrowLeft: [1, 0], ArrowRight: [-1, 0], ArrowUp: [0, 1], ArrowDown: [0, -1] }[event.key];
      if (event.ctrlKey || event.metaKey || !(factor || (step && this.zoom > 1))) return;
      event.preventDefault();
      if (factor) this.zoomBy(factor);
      else this.show(this.zoom, this.left + step[0] / 5, this.top + step[1] / 5);
    });
  }

  at(pointer) {
    const box = this.frame.getBoundingClientRect();
    return { x: (pointer.clientX - box.left) / box.width, y: (pointer.clientY - box.top) / box.height };
  }

  /** A place's position in the frame, in pixels. */
  pixels(place, box) {
    return { x: (this.left + this.zoom * place.x) * box.width, y: (this.top + this.zoom * place.y) * box.height };
  }

  drag(event) {
    const apart = (one, other) => Math.hypot(one.clientX - other.clientX, one.clientY - other.clientY);
    const before = this.pointers.get(event.pointerId);
    const other = [...this.pointers.values()].find(pointer => pointer !== before);
    this.pointers.set(event.pointerId, event);
    this.dragged += apart(before, event);
    if (other) return this.zoomBy(apart(event, other) / apart(before, other) || 1, this.at(other));
    const [from, to] = [this.at(before), this.at(event)];
    this.show(this.zoom, this.left + to.x - from.x, this.top + to.y - from.y);
  }

  zoomBy(factor, about = { x: 0.5, y: 0.5 }) {
    const growth = clamp(this.zoom * factor, 1, MOST_ZOOM) / this.zoom;
    this.show(this.zoom * growth, about.x - growth * (about.x - this.left), about.y - growth * (about.y - this.top));
  }

  fit(route) {
    const stops = this.places.filter(place => place.routes.includes(route));
    if (stops.length === 0 || this.places.length <= FEW_PLACES) return this.show(1, 0, 0);
    const [xs, ys] = [stops.map(place => place.x), stops.map(place => place.y)];
    const [west, east, north, south] = [Math.min(...xs), Math.max(...xs), Math.min(...ys), Math.max(...ys)];
    const zoom = clamp(0.7 / Math.max(east - west, south - north), 1, MOST_ZOOM / 4);
    this.show(zoom, 0.5 - zoom * (west + east) / 2, 0.5 - zoom * (north + south) / 2);
  }

  show(zoom, left, top) {
    Object.assign(this, { zoom, left: clamp(left, 1 - zoom, 0), top: clamp(top, 1 - zoom, 0) });
    for (const [name, share] of Object.entries({ x: this.left, y: this.top, width: zoom, height: zoom })) {
      this.world.setAttribute(name, `${100 * share}%`);
    }
    this.figure.classList.toggle("zoomed", zoom > 1);
    this.figure.classList.toggle("close", zoom >= 4);
    this.name();
    this.figure.dispatchEvent(new Event("view"));
  }

  /** Names the places in view that have room for it, and numbers the stops of a picked route. */
  name() {
    this.names.replaceChildren();
    const isOwn = this.zoom > 1 || picked !== "";
    this.figure.classList.toggle("renamed", isOwn);
    const box = this.frame.getBoundingClientRect();
    const seen = this.places
      .filter(place => isOwn && (picked === "" || place.routes.length === 0 || place.routes.includes(picked)))
      .map(place => ({ place, ...this.pixels(place, box) }))
      .filter(({ x, y }) => x > 0 && y > 0 && x < box.width && y < box.height);
    const taken = seen.map(({ x, y }) => ({ left: x - 4, right: x + 4, y }));
    const spotFor = ({ x, y, spot }, text) => [x + 8, x - 8 - LETTER * text.length]
      .map(left => ({ text, left, right: left + LETTER * text.length, y }))
      .find(({ left, right }) => left > 0 && right < box.width
        && !taken.some(old => old !== spot && old.left < right && left < old.right && Math.abs(old.y - y) < 11));
    const write = (entry, text) => {
      const spot = text === "" ? null : spotFor(entry, text);
      if (spot && entry.spot) Object.assign(entry.spot, spot);
      else if (spot) taken.push(entry.spot = spot);
    };

    // Numbers come first, and then grow into names where there is still room.
    const number = ({ place }) => picked === "" ? "" : place.stop ?? "";
    seen.forEach(entry => write(entry, number(entry)));
    for (const entry of seen.filter(({ place }) => seen.length <= MOST_NAMED || place.isHome)) write(entry, `${number(entry)} ${entry.place.name}`.trim());
    for (const { place, x, spot } of seen.filter(entry => entry.spot)) {
      const [dx, anchor] = spot.left > x ? [8, "start"] : [-8, "end"];
      add(this.names, "text", { class: "name", x: `${100 * place.x}%`, y: `${100 * place.y}%`, dx, dy: 4, "text-anchor": anchor }, spot.text);
    }
  }

  circle(place) {
    for (const [name, value] of Object.entries({ cx: `${100 * (place?.x ?? 0)}%`, cy: `${100 * (place?.y ?? 0)}%`, r: place ? 8 : 0 })) {
      this.ring.setAttribute(name, value);
    }
  }

  /** Shows and returns the places nearest to the pointer. Several orders may share an address. */
  point(event) {
    const [box, pointer] = [this.frame.getBoundingClientRect(), this.at(event)];
    const away = place => {
      const { x, y } = this.pixels(place, box);
      return Math.hypot(x - pointer.x * box.width, y - pointer.y * box.height);
    };
    const near = this.places.filter(place => away(place) < REACH).sort((one, other) => away(one) - away(other));
    const nearest = near.find(place => place.routes.includes(picked)) ?? near[0];
    const found = nearest ? [nearest, ...near.filter(place => place !== nearest && place.x === nearest.x && place.y === nearest.y)] : [];
    this.circle(nearest);
    showTip(nearest ? found.map(place => place.tip) : [event.target.dataset.tip ?? []].flat(), event);
    return found;
  }
}

/** Picks out one vehicle in every map, timeline and table, or none for "". Its lanes are repeated under the map. */
function pick(route, { fit = false } = {}) {
  picked = route;
  const picker = document.querySelector(".picker");
  picker?.querySelector(".timeline").replaceChildren();
  document.body.classList.toggle("picking", route !== "");
  for (const element of document.querySelectorAll("[data-route]")) element.classList.toggle("picked", routesOf(element).includes(route));
  for (const lane of document.querySelectorAll(".lane.picked")) {
    picker?.querySelector(".timeline").append(lane.parentNode.querySelector(".head").cloneNode(true), lane.cloneNode(true));
  }
  if (picker) picker.querySelector("select").value = route;
  for (const map of maps) fit ? map.fit(route) : map.name();
}

function addPicker(section) {
  const routes = new Map([...section.querySelectorAll(".line[data-route]")].map(line => [line.dataset.route, line.dataset.tip]));
  const picker = add(section, "div", { class: "picker" });
  const controls = add(picker, "p", { class: "controls" });
  const select = add(controls, "select", { "aria-label": "Route to pick out" });
  add(select, "option", { value: "" }, "All routes");
  for (const [value, name] of [...routes].sort(([one], [other]) => one - other)) add(select, "option", { value }, name);
  select.addEventListener("change", () => pick(select.value, { fit: true }));
  add(controls, "span", { class: "note" }, "Click a route to pick it out; Esc shows all. Ctrl and the wheel zooms, and dragging moves the map.");
  add(picker, "div", { class: "timeline" });
}

/** Brings the drawings to life. The service's pages call it again when a job has finished. */
function enliven() {
  // The browser's own tooltip would come up beside ours.
  for (const title of document.querySelectorAll(".map title, .lane title")) {
    title.parentNode.dataset.tip = title.textContent;
    title.remove();
  }
  maps.push(...[...document.querySelectorAll(".map")].map(figure => new MapView(figure)));
  if (maps.length > 0) addPicker(maps[0].figure.closest("section"));
}

function pointAtBar(event) {
  if (event.target.closest(".frame > svg")) return;
  const text = event.target.closest(".lane [data-tip]")?.dataset.tip;
  showTip(text ? [text] : [], event);
  for (const map of maps) map.circle(text && map.places.find(place => place.tip === text));
}

document.addEventListener("pointermove", pointAtBar);
document.addEventListener("click", event => {
  pointAtBar(event);
  const [route] = event.target.closest(".map, .picker") || !getSelection().isCollapsed ? [] : routesOf(event.target);
  if (route !== undefined) pick(route === picked ? "" : route, { fit: true });
});
document.addEventListener("keydown", event => event.key === "Escape" && pick("", { fit: true }));
document.addEventListener("scroll", () => showTip([]));
window.addEventListener("resize", () => maps.forEach(map => map.show(map.zoom, map.left, map.top)));
enliven();
