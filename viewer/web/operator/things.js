// What can be selected on the pond's picture, and the keys that move, size and turn each kind.
import { inWords } from "./labels.js";

/**
 * @typedef {import("./controls.js").Values} Values
 * @typedef {object} Thing Places run from 0 to 1 across the pond, and lengths are in metres.
 * @property {string} id
 * @property {string} title
 * @property {Values} item in the page's copy of the scene
 * @property {Values} command that changes it, once it has keys
 * @property {Values} removal
 * @property {number[]} centre
 * @property {number[]} half its width and height, each halved
 * @property {number} angle
 * @property {boolean} [isRound]
 * @property {boolean} [isInverted] it is all that lies outside its outline
 * @property {number[][]} [outline] for a polygon
 * @property {number[][]} [points] that have handles
 * @property {(index: number, to: number[]) => Values} [movePoint]
 * @property {(by: number[]) => Values} [move]
 * @property {(factor: number) => Values} [scale]
 * @property {(degrees: number) => Values} [turn]
 * @typedef {Pick<Thing, "centre" | "half"> & Partial<Thing>} Shape
 */

const MOST_HANDLES = 16;
const USUAL_FLOATER = 0.2; // wide, where the scene does not say
const MOST_PADS = 100;
const SHAPE_TITLES = { circle: "Rock", stone: "Rock", rectangle: "Wall", polygon: "Land", mask: "Island", bank: "Bank" };
const FLOATER_TITLES = { lily: "Lilies", leaf: "Leaves", petal: "Petals", ball: "Ball", picture: "Floating logo",
  lantern: "Lanterns" };

const rounded = (/** @type {number} */ number) => Number(number.toFixed(4));
const onPond = (/** @type {number} */ share) => rounded(Math.min(Math.max(share, 0), 1));
const length = (/** @type {number} */ metres) => Math.max(Number(metres.toPrecision(4)), 0.005);
const bearing = (/** @type {number} */ degrees) => Math.round(((degrees % 360) + 360) % 360);

/** @type {(centre: number[]) => Pick<Thing, "centre" | "move">} */
const placed = (centre) => ({ centre, move: ([dx, dy]) => ({ x: onPond(centre[0] + dx), y: onPond(centre[1] + dy) }) });

/** @type {(angle: number) => Pick<Thing, "angle" | "turn">} */
const turned = (angle) => ({ angle, turn: (degrees) => ({ angle: bearing(angle + degrees) }) });

/**
 * Scales and turns a place about another.
 * @type {(at: number[], centre: number[], size: number[], factor: number, degrees: number) => number[]}
 */
export function swing(at, centre, size, factor, degrees) {
  const [x, y] = at.map((share, axis) => factor * (share - centre[axis]) * size[axis]);
  const [cos, sin] = [Math.cos, Math.sin].map((of) => of((degrees * Math.PI) / 180));
  return [centre[0] + (x * cos - y * sin) / size[0], centre[1] + (x * sin + y * cos) / size[1]];
}

/**
 * With many points, only some have handles, and each draws its neighbours along.
 * @type {(outline: number[][], size: number[]) => Shape}
 */
function polygon(outline, size) {
  const [low, high] = [Math.min, Math.max].map((pick) => [0, 1].map((axis) => pick(...outline.map((at) => at[axis]))));
  const centre = low.map((share, axis) => (share + high[axis]) / 2);
  const count = Math.min(outline.length, MOST_HANDLES);
  const spacing = outline.length / count;
  const held = (/** @type {number} */ handle) => Math.round(handle * spacing);
  /** @type {(change: (at: number[], index: number) => number[]) => Values} */
  const each = (change) => ({ points: outline.map((at, index) => change(at, index).map(rounded)) });
  return {
    centre, outline,
    half: low.map((share, axis) => ((high[axis] - share) / 2) * size[axis]),
    points: Array.from({ length: count }, (_, handle) => outline[held(handle)]),
    movePoint: (handle, to) => each((at, index) => {
      const apart = Math.abs(index - held(handle));
      const near = Math.max(1 - Math.min(apart, outline.length - apart) / spacing, 0);
      return at.map((share, axis) => share + near * near * (3 - 2 * near) * (to[axis] - outline[held(handle)][axis]));
    }),
    move: (by) => each((at) => at.map((share, axis) => share + by[axis])),
    scale: (factor) => each((at) => swing(at, centre, size, factor, 0)),
    turn: (degrees) => each((at) => swing(at, centre, size, 1, degrees)),
  };
}

/** @type {(points: number[][], size: number[]) => Shape} */
function bank(points, size) {
  const { centre, half, scale } = polygon(points, size);
  return { centre, half, points, outline: points, isInverted: true,
    scale: scale && ((factor) => scale(factor ** -0.25)), // a larger bank leaves less water
    movePoint: (handle, to) => ({ points: points.map((at, index) => (index === handle ? to : at.map(rounded))) }) };
}

/** @type {(item: Values, given: Values, scene: import("./remote.js").Scene) => Shape | null} */
function obstacle(item, given, { settings: { size }, banks }) {
  const { shape, x, y, radius, width, height, angle } = item;
  if (shape === "bank") return banks[item.name] ? bank(given.points || banks[item.name], size) : null;
  if (shape === "polygon") return polygon(item.points, size);
  if (shape === "rectangle") {
    return { ...placed([x, y]), ...turned(angle), half: [width / 2, height / 2],
      scale: (factor) => ({ width: length(factor * width), height: length(factor * height) }) };
  }
  if (shape !== "mask") {
    return { ...placed([x, y]), ...(shape === "stone" && turned(angle)), half: [radius, radius], isRound: true,
      scale: (factor) => ({ radius: length(factor * radius) }) };
  }
  const sides = ["width", "height"].filter((key) => key in given);
  if (!sides.length) return null; // a floor plan
  return { ...placed([x, y]), ...turned(angle), half: [0, 1].map(() => item[sides[0]] / 2), isRound: true,
    scale: (factor) => Object.fromEntries(sides.map((key) => [key, length(factor * item[key])])) };
}

/** @type {(item: Values, given: Values, size: number[]) => Shape} */
function source({ x, y, amplitude }, { x2, y2 }, size) {
  if (x2 === undefined && y2 === undefined) {
    return { ...placed([x, y]), half: [0, 0], isRound: true,
      scale: (factor) => ({ amplitude: Math.min(Number((factor * amplitude).toPrecision(3)), 0.5) }) };
  }
  const ends = [[x, y], [x2 === undefined ? x : x2, y2 === undefined ? y : y2]];
  const centre = ends[0].map((share, axis) => (share + ends[1][axis]) / 2);
  const [across, down] = ends[1].map((share, axis) => (share - ends[0][axis]) * size[axis]);
  /** @type {(change: (at: number[], index: number) => number[]) => Values} */
  const each = (change) => {
    const [first, second] = ends.map((at, index) => change(at, index).map(rounded));
    return { x: first[0], y: first[1], x2: second[0], y2: second[1] };
  };
  return { centre, half: [Math.hypot(across, down) / 2, 0], angle: (Math.atan2(down, across) * 180) / Math.PI, points: ends,
    movePoint: (handle, to) => each((at, index) => (index === handle ? to : at)),
    move: (by) => each((at) => at.map((share, axis) => share + by[axis])),
    scale: (factor) => each((at) => swing(at, centre, size, factor, 0)),
    turn: (degrees) => each((at) => swing(at, centre, size, 1, degrees)) };
}

/** @type {(item: Values, drifted: number[] | undefined) => Shape} A clump grows by its number, and one alone by its size. */
function floaters({ x, y, count, spread, size: given }, drifted) {
  const size = given || USUAL_FLOATER;
  const reach = count > 1 ? Math.max(spread, 0.4 * size * Math.sqrt(count)) : 0;
  return { ...placed(drifted || [x, y]), half: [0, 1].map(() => reach + size / 2), isRound: true,
    scale(factor) {
      if (count < 2) return { size: length(factor * size) };
      const grown = (factor > 1 ? Math.ceil : Math.floor)(count * factor * factor);
      return { count: Math.min(Math.max(grown, 2), Math.max(count, MOST_PADS)), spread: length(factor * reach) };
    } };
}

/** @param {Values} look */
function logo(look) {
  const { floor_picture_x: x, floor_picture_y: y, floor_picture_width: width, floor_picture_angle: angle } = look;
  return /** @type {Thing} */ ({
    id: "look", title: "Logo", item: look, command: { op: "look" }, removal: { op: "look", floor_picture: "" },
    centre: [x, y], half: [width / 2, width / 2], angle, isRound: true,
    move: ([dx, dy]) => ({ floor_picture_x: onPond(x + dx), floor_picture_y: onPond(y + dy) }),
    scale: (factor) => ({ floor_picture_width: length(factor * width) }),
    turn: (degrees) => ({ floor_picture_angle: bearing(angle + degrees) }),
  });
}

/** @param {Values} item one that the server has named is called by its kind */
function titleOf({ op, name, shape, kind, speed_factor: speed }) {
  const number = name.startsWith(`${op}-`) && name.slice(op.length + 1);
  const usual = speed ? "Shallows" : Reflect.get(SHAPE_TITLES, shape) || Reflect.get(FLOATER_TITLES, kind) || "Source";
  return number ? `${usual} ${number}` : inWords(name);
}

/**
 * @param {import("./remote.js").Remote} remote
 * @param {Map<string, number[]>} drifted where lone floaters have got to, by name
 * @returns {Thing[]}
 */
export function listThings(remote, drifted) {
  const { scene } = remote;
  const things = scene.look.floor_picture && scene.look.floor_picture_width ? [logo(scene.look)] : [];
  for (const given of scene.items) {
    const { op, name } = given;
    const item = remote.withDefaults(given);
    let shape = null;
    if (op === "obstacle") shape = obstacle(item, given, scene);
    if (op === "source") shape = source(item, given, scene.settings.size);
    if (op === "floaters" && "x" in given) shape = floaters(item, drifted.get(name));
    if (!shape) continue;
    things.push({ id: `item ${name}`, title: titleOf(item), item: given, command: { op, name, merge: true },
      removal: { op: "remove", name }, angle: 0, isInverted: item.invert, ...shape });
  }
  return things;
}

/** @type {(outline: number[][], at: number[]) => boolean} */
function encloses(outline, [x, y]) {
  const crossed = outline.filter(([x1, y1], index) => {
    const [x2, y2] = outline[(index + 1) % outline.length];
    return (y1 > y) !== (y2 > y) && x < x1 + ((x2 - x1) * (y - y1)) / (y2 - y1);
  });
  return crossed.length % 2 === 1;
}

/** @type {(thing: Thing, at: number[], size: number[], slack: number) => boolean} */
export function isUnder({ centre, half, angle, isRound, isInverted, outline }, at, size, slack) {
  if (outline) return encloses(outline, at) !== Boolean(isInverted);
  const [x, y] = swing(at, centre, size, 1, -angle).map((share, axis) => Math.abs(share - centre[axis]) * size[axis]);
  const isInside = isRound ? Math.hypot(x, y) <= half[0] + slack : x <= half[0] + slack && y <= half[1] + slack;
  return isInside !== Boolean(isInverted);
}
