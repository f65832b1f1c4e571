// The operator's words for the command table's keys, choices and items.

/** @typedef {import("./controls.js").Values} Values */

/** @type {Record<string, Record<string, string[]>>} For each command and key: its title, and perhaps plainer advice. */
const KEYS = {
  look: {
    ambient: ["Time of day", "From night, through dusk and the golden hour, to noon"],
    sun_angle: ["Direction of the sun", ""],
    breeze: ["Breeze", ""],
    maples: ["Autumn colour", ""],
    blossom: ["Blossom", ""],
    water_colour: ["Colour of the water", ""],
    clarity: ["Clearness", "How far down one can see"],
    glow: ["Glow of the ripples", "Black is none"],
    floor: ["Under the water", ""],
    transition: ["Changes take", "For another garden, or another light, to fade in"],
    brightness: ["Brightness", "Of every screen, while the pond is open"],
    volume: ["Volume", "For screens that are started with --sound, and phones that ask for it"],
    lapping: ["Lapping water", "A quiet sound, even when nobody is there"],
    ripple_gain: ["Height of the ripples", "Raise it if they are hard to see"],
  },
  set: {
    touch_size: ["Width of a touch", ""],
    touch_strength: ["Strength of a touch", ""],
    wading: ["People wade", "What a tracker finds makes footsteps, and not a finger's ripples"],
    spray: ["Spray", "A quick finger throws drops"],
    damping: ["Calming"],
    k: ["Stiffness"],
    a: ["Corner springs"],
    b: ["Side springs"],
  },
  garden: {
    bank: ["Width of the bank", ""],
    rocks: ["Rocks", ""],
    lilies: ["Water lilies", ""],
    leaves: ["Fallen leaves", ""],
    petals: ["Fallen petals", ""],
    lanterns: ["Lanterns", ""],
  },
  fish: { count: ["Number of koi", ""] },
  rain: { rate: ["Rain", ""] },
  invite: { after: ["Start after", ""], rate: ["Drips", ""] },
  wall: { pattern: ["Test pattern", "On every screen, with its name"] },
  screen: { mask_feather: ["Soft edge", "How gradually the picture ends at the mask"], brightness: ["Brightness"] },
  visitors: {
    caption: ["Beside the QR code", "For screens that are started with --qr"],
    koi: ["Painted koi", "Visitors paint these on their phones, and everyone sees them"],
    koi_stay: ["Each stays for"],
    koi_per_address: ["Most from one address"],
  },
  hours: {
    standby: ["Standby", "While it is closed, switch monitors and projectors off. They wake three minutes before it opens"],
    daylight: ["Daylight", "The light follows the time of day"],
  },
};

/** @type {Record<string, Record<string, string>>} */
const CHOICES = { koi: { scene: "As the garden has it", at_once: "Join at once", approval: "Wait for my approval" } };

/** @type {Record<string, number>} for keys that allow far more than a room needs. More can still be typed */
const SLIDER_ENDS = { mask_feather: 500, transition: 900, koi_stay: 3600, after: 900, touch_size: 10, touch_strength: 10 };

/** @type {Record<string, string>} */
const KINDS = { invite: "Invitation when idle", fish: "Koi", floaters: "Floating things", map: "OSC control",
  tracker: "Calibration", hours: "Opening hours", show: "Timed show", source: "Source of ripples" };

/** @param {string} name of a key, a choice or an item */
export const inWords = (name) => name.replace(/[_-]/g, " ").replace(/^./, (letter) => letter.toUpperCase());

/** @type {(key: string, choice: string) => string} */
export const choiceTitle = (key, choice) => (CHOICES[key] || {})[choice] || inWords(choice);

/** @param {Values} item */
export function itemTitle({ op, name }) {
  const kind = KINDS[op] || inWords(op);
  return [op, kind.toLowerCase()].includes(name) ? kind : `${kind}: ${name}`;
}

/**
 * Gives each key of the schemas its `title`, and any `advice` and `sliderEnd`.
 * @param {Values} schemas
 */
export function addLabels(schemas) {
  for (const [op, { properties = {} }] of Object.entries(schemas)) {
    for (const [key, schema] of Object.entries(properties)) {
      const [title, advice] = (KEYS[op] || {})[key] || [inWords(key)];
      if (schema.description) properties[key] = { ...schema, title, advice, sliderEnd: SLIDER_ENDS[key] };
    }
  }
}
