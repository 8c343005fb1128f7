// Pans and zooms the picture, and shows the coordinates and the status under the pointer.

/**
 * @typedef {[number, number]} Pair
 *
 * @typedef {object} Facts
 * @property {Pair} size Columns and rows.
 * @property {[string, string]} centre Its real and imaginary part, as exact fractions.
 * @property {[string, string][]} ways The same for the ways to the next column and to the next row.
 * @property {string} variable
 * @property {string[]} labels An index past their end is one more than a step of escape.
 * @property {number[]} runs A label's index and a count of pixels, by turns, row by row.
 */

/** The pointer is placed to this fraction of a pixel. */
const SUBPIXELS = 64;
/** The fewest pixels that the longer side of the viewer shows. */
const CLOSEST = 12;

/**
 * @template {HTMLElement} T
 * @param {string} id
 * @param {new () => T} kind
 */
function element(id, kind) {
  const found = document.getElementById(id);
  if (!(found instanceof kind)) throw new Error(`the page has no ${id}`);
  return found;
}

const viewer = element("viewer", HTMLElement);
const image = element("image", HTMLImageElement);
const canvas = element("canvas", HTMLCanvasElement);
/** @type {Facts} */
const facts = JSON.parse(element("facts", HTMLElement).textContent);
const [columns, rows] = facts.size;

/** The part of the picture that is shown: its top left corner in pixels, and its magnification. */
const shown = { left: 0, top: 0, zoom: 1 };

/** @param {number} value @param {number} least @param {number} greatest */
function clamp(value, least, greatest) {
  return Math.min(Math.max(value, least), greatest);
}

/** @param {string} text `n` or `n/d` */
function fraction(text) {
  const [numerator, denominator = "1"] = text.split("/");
  return [BigInt(numerator), BigInt(denominator)];
}

/**
 * The decimal for one part of a place, in integers throughout, since a view may be deeper than
 * any double. It has enough digits to lie in the same pixel as the place.
 *
 * @param {0 | 1} part The real or the imaginary one.
 * @param {number[]} pixels From the left and from the top.
 */
function coordinate(part, pixels) {
  let [value, over] = fraction(facts.centre[part]);
  let places = Infinity;
  facts.ways.forEach((way, axis) => {
    const [pitch, pitchOver] = fraction(way[part]);
    const halves = BigInt(2 * Math.floor(pixels[axis] * SUBPIXELS) + 1 - facts.size[axis] * SUBPIXELS);
    const halfOver = pitchOver * BigInt(2 * SUBPIXELS);
    [value, over] = [value * halfOver + halves * pitch * over, over * halfOver];
    if (pitch !== 0n) places = Math.min(places, String(halfOver / (pitch < 0n ? -pitch : pitch)).length);
  });
  if (places === Infinity) places = 1;
  const units = ((value < 0n ? -value : value) * 10n ** BigInt(places)) / over;
  const digits = String(units).padStart(places + 1, "0");
  return `${value < 0n ? "-" : ""}${digits.slice(0, -places)}.${digits.slice(-places)}`;
}

/** @param {number} column @param {number} row */
function status(column, row) {
  let [run, before] = [0, row * columns + column];
  for (; before >= facts.runs[run + 1]; run += 2) before -= facts.runs[run + 1];
  const index = facts.runs[run];
  return facts.labels[index] ?? `the centre is proved to pass the radius at iteration ${index - 1}`;
}

/**
 * Where an event is, as shares of the viewer's width and height.
 *
 * @param {MouseEvent} event
 * @returns {Pair}
 */
function placeOf(event) {
  const box = viewer.getBoundingClientRect();
  return [(event.clientX - box.left) / box.width, (event.clientY - box.top) / box.height];
}

/** @param {Pair} place */
function pixelsAt([x, y]) {
  return [shown.left + (x * columns) / shown.zoom, shown.top + (y * rows) / shown.zoom];
}

/** @param {Pair} place */
function describe(place) {
  const [x, y] = pixelsAt(place).map((at, axis) => clamp(at, 0, facts.size[axis] - 1 / SUBPIXELS));
  const [re, im] = [coordinate(0, [x, y]), coordinate(1, [x, y])];
  const point = `${re}${im.startsWith("-") ? "" : "+"}${im}i`;
  element("coordinates", HTMLElement).textContent = `${facts.variable} = ${point}`;
  element("status", HTMLElement).textContent = status(Math.floor(x), Math.floor(y));
}

function draw() {
  canvas.width = Math.max(1, Math.round(viewer.clientWidth * devicePixelRatio));
  canvas.height = Math.max(1, Math.round(viewer.clientHeight * devicePixelRatio));
  const context = canvas.getContext("2d");
  if (!context) return;
  const [width, height] = [columns / shown.zoom, rows / shown.zoom];
  viewer.querySelector("svg")?.setAttribute("viewBox", `${shown.left} ${shown.top} ${width} ${height}`);
  viewer.classList.toggle("zoomed", shown.zoom > 1);
  // A magnified pixel keeps its edges, since the proof is about that rectangle.
  context.imageSmoothingEnabled = width > canvas.width;
  context.imageSmoothingQuality = "high";
  context.drawImage(image, shown.left, shown.top, width, height, 0, 0, canvas.width, canvas.height);
}

/**
 * Magnifies by `factor`, and brings what was at one place to another.
 *
 * @param {Pair} from
 * @param {Pair} to
 * @param {number} factor
 */
function move(from, to, factor) {
  const [x, y] = pixelsAt(from);
  shown.zoom = clamp(shown.zoom * factor, 1, Math.max(1, columns / CLOSEST, rows / CLOSEST));
  const [width, height] = [columns / shown.zoom, rows / shown.zoom];
  shown.left = clamp(x - to[0] * width, 0, columns - width);
  shown.top = clamp(y - to[1] * height, 0, rows - height);
  draw();
  describe(to);
}

/** @type {Map<number, Pair>} The fingers or the button that are down. */
const pressed = new Map();

/** The middle of the first two pointers, and how far apart they are. */
function grip() {
  const [a, b = a] = pressed.values();
  /** @type {Pair} */
  const middle = [(a[0] + b[0]) / 2, (a[1] + b[1]) / 2];
  return { middle, span: Math.hypot((a[0] - b[0]) * columns, (a[1] - b[1]) * rows) };
}

viewer.addEventListener("pointerdown", (event) => {
  if (event.button !== 0) return;
  viewer.setPointerCapture(event.pointerId);
  pressed.set(event.pointerId, placeOf(event));
  describe(placeOf(event));
});

viewer.addEventListener("pointermove", (event) => {
  if (!pressed.has(event.pointerId)) return describe(placeOf(event));
  const before = grip();
  pressed.set(event.pointerId, placeOf(event));
  const after = grip();
  move(before.middle, after.middle, before.span > 0 ? after.span / before.span : 1);
});

viewer.addEventListener("pointerup", (event) => pressed.delete(event.pointerId));
viewer.addEventListener("pointercancel", (event) => pressed.delete(event.pointerId));
viewer.addEventListener("dblclick", (event) => move(placeOf(event), placeOf(event), 2));

viewer.addEventListener("wheel", (event) => {
  // With nothing to zoom out of, the wheel goes on scrolling the page.
  if (event.deltaY > 0 && shown.zoom === 1) return;
  event.preventDefault();
  const distance = event.deltaY * (event.deltaMode === WheelEvent.DOM_DELTA_PIXEL ? 1 : 32);
  move(placeOf(event), placeOf(event), 2 ** (-distance / 240));
}, { passive: false });

/** @type {Pair} */
const CENTRE = [0.5, 0.5];
const zoomIn = () => move(CENTRE, CENTRE, 2);
const zoomOut = () => move(CENTRE, CENTRE, 1 / 2);
const reset = () => move(CENTRE, CENTRE, 0);

const KEYS = new Map([
  ["+", zoomIn],
  ["=", zoomIn],
  ["-", zoomOut],
  ["0", reset],
  ["ArrowLeft", () => move([0.4, 0.5], CENTRE, 1)],
  ["ArrowRight", () => move([0.6, 0.5], CENTRE, 1)],
  ["ArrowUp", () => move([0.5, 0.4], CENTRE, 1)],
  ["ArrowDown", () => move([0.5, 0.6], CENTRE, 1)],
]);

viewer.addEventListener("keydown", (event) => {
  const action = KEYS.get(event.key);
  if (!action || event.ctrlKey || event.metaKey || event.altKey) return;
  event.preventDefault();
  action();
});

element("zoom-in", HTMLElement).addEventListener("click", zoomIn);
element("zoom-out", HTMLElement).addEventListener("click", zoomOut);
element("reset", HTMLElement).addEventListener("click", reset);
element("controls", HTMLElement).hidden = false;

await image.decode();
new ResizeObserver(draw).observe(viewer);
