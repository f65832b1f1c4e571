// Between the text of opening hours and a week. What a week cannot show is kept as text, in its order.

/** @typedef {{days: string[][][], special: string}} Week Each day, from Monday, has its spans, each from and to a time. */

const DAYS = ["Mo", "Tu", "We", "Th", "Fr", "Sa", "Su"];
const DAY = `(?:${DAYS.join("|")})`;
const DAY_RANGE = `${DAY}(?:-${DAY})?`;
const SPAN = "\\d\\d?:\\d\\d-\\d\\d?:\\d\\d";
const WEEKLY_RULE = new RegExp(`^(${DAY_RANGE}(?:,${DAY_RANGE})*)?(${SPAN}(?:,${SPAN})*|off|closed|24/7)$`);

/** @param {string} list such as Mo-We,Sa */
function daysIn(list) {
  return list.split(",").flatMap((range) => {
    const [first, last] = [range.slice(0, 2), range.slice(-2)].map((day) => DAYS.indexOf(day));
    return Array.from({ length: ((last - first + 7) % 7) + 1 }, (_, later) => (first + later) % 7);
  });
}

/** @param {string} time perhaps past 23:59 */
function onTheClock(time) {
  const [hours, minutes] = time.split(":");
  return `${String(Number(hours) % 24).padStart(2, "0")}:${minutes}`;
}

/** @type {(text: string) => Week} */
export function readWeek(text) {
  /** @type {string[][][]} */
  const days = DAYS.map(() => []);
  const rules = text.split(";").map((rule) => rule.trim()).filter(Boolean);
  while (rules.length) {
    const found = WEEKLY_RULE.exec(rules[0].replace(/\s/g, ""));
    if (!found) break;
    const spans = found[2].replace("24/7", "00:00-24:00").match(new RegExp(SPAN, "g")) || [];
    for (const day of daysIn(found[1] || "Mo-Su")) days[day] = spans.map((span) => span.split("-").map(onTheClock));
    rules.shift();
  }
  return { days, special: rules.join("; ") };
}

/** @type {(week: Week) => string} */
export function writeWeek({ days, special }) {
  const texts = days.map((spans) => spans.map(([from, to]) => `${from}-${to === "00:00" ? "24:00" : to}`).join(","));
  const rules = [];
  for (let first = 0, last = 0; first < DAYS.length; first = ++last) {
    while (texts[last + 1] === texts[first]) last++;
    if (texts[first]) rules.push(`${DAYS[first]}${last > first ? `-${DAYS[last]}` : ""} ${texts[first]}`);
  }
  return [...rules, special.trim()].filter(Boolean).join("; ") || "Mo-Su off";
}
