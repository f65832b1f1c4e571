// Draws how much the pond is used, and gives that as a CSV file. Dates here are the pond's own, held as if they were UTC.
import { byId, make, say, saveFile } from "./dom.js";
import { inWords } from "./labels.js";
import { currentTask } from "./tabs.js";

const REFRESH_MS = 10000;
const HOUR_MS = 3600 * 1000;
const DAY_MS = 24 * HOUR_MS;

/**
 * @typedef {object} Period
 * @property {number} bars
 * @property {number} days that cover it
 * @property {number} prefix the length of an hour's text that tells which bar it is in
 * @property {number} labelled every so many bars
 * @property {Intl.DateTimeFormatOptions} format
 * @property {(today: Date, bar: number) => number} start
 */

/** @type {(bars: number, labelled: number, format: Intl.DateTimeFormatOptions) => Period} */
const lastDays = (bars, labelled, format) => ({ bars, days: bars + 1, prefix: "2026-12-24".length, labelled, format,
  start: (today, bar) => today.getTime() + (bar + 1 - bars) * DAY_MS });

/** @type {Record<string, Period>} */
const PERIODS = {
  day: { bars: 24, days: 2, prefix: "2026-12-24T18".length, labelled: 6, format: { hour: "numeric" },
    start: (today, bar) => today.getTime() + bar * HOUR_MS },
  week: lastDays(7, 1, { weekday: "short" }),
  month: lastDays(30, 6, { day: "numeric", month: "short" }),
  year: { bars: 12, days: 367, prefix: "2026-12".length, labelled: 2, format: { month: "short" },
    start: (today, bar) => Date.UTC(today.getUTCFullYear(), today.getUTCMonth() + bar - 11) },
};

/** @param {string} csv */
const linesOf = (csv) => csv.trim().split("\n").map((line) => line.split(","));

/** @type {(csv: string, period: Period, now: string) => {label: string, counts: number[]}[]} */
function gather(csv, period, now) {
  const [names, ...hours] = linesOf(csv);
  return Array.from({ length: period.bars }, (_, bar) => {
    const start = new Date(period.start(new Date(now.slice(0, 10)), bar));
    const prefix = start.toISOString().slice(0, period.prefix);
    const own = hours.filter(([hour]) => hour.startsWith(prefix));
    return { label: start.toLocaleString("en-GB", { ...period.format, timeZone: "UTC" }) + (period.format.hour ? ":00" : ""),
      counts: names.map((name, column) => own.reduce((sum, line) => sum + Number(line[column]), 0)) };
  });
}

/** @type {(bars: {label: string, counts: number[]}[], column: number, period: Period) => void} */
function drawChart(bars, column, { labelled }) {
  const most = Math.max(...bars.map(({ counts }) => counts[column]));
  const titles = bars.map(({ label, counts }) => `${label}: ${counts[column]}`);
  say(byId("chart-top"), most ? `The tallest bar is ${most.toLocaleString()}.` : "None in this time.");
  byId("chart").setAttribute("aria-label", titles.join(", "));
  byId("chart").replaceChildren(...bars.map(({ label, counts }, index) => {
    const bar = make("div", { title: titles[index] }, make("small", {}, index % labelled ? "" : label));
    bar.style.height = `${(100 * counts[column]) / (most || 1)}%`;
    return bar;
  }));
}

/** @param {string} csv with the date and the hour in columns of their own, which spreadsheets understand */
function forSpreadsheet(csv) {
  const [names, ...hours] = linesOf(csv);
  const lines = [["date", ...names], ...hours.map(([hour, ...counts]) => [hour.slice(0, 10), hour.slice(11, 16), ...counts])];
  return lines.map((line) => `${line.join(",")}\r\n`).join("");
}

/** @param {import("./remote.js").Remote} remote */
export function attachUsage(remote) {
  const chooser = /** @type {HTMLSelectElement} */ (byId("period"));
  let column = 1;
  let due = 0;

  /** @param {string} name */
  const addTotal = (name) => {
    const own = byId("totals").children.length + 1;
    const onclick = () => {
      column = own;
      refresh();
    };
    byId("totals").append(make("button", { onclick }, make("b", {}), inWords(name)));
  };
  const refresh = async () => {
    due = performance.now() + REFRESH_MS;
    const period = PERIODS[chooser.value];
    const { csv, local_time: now } = await remote.link.ask([{ op: "usage", days: period.days }, { op: "status" }]);
    if (!csv) return;
    const bars = gather(csv, period, now);
    if (!byId("totals").children.length) linesOf(csv)[0].slice(1).forEach(addTotal);
    Array.from(byId("totals").children).forEach((button, index) => {
      button.setAttribute("aria-pressed", String(index + 1 === column));
      button.children[0].textContent = bars.reduce((sum, { counts }) => sum + counts[index + 1], 0).toLocaleString();
    });
    drawChart(bars, column, period);
  };

  chooser.onchange = refresh;
  remote.onStatus(() => {
    if (currentTask() === "status" && performance.now() > due) refresh();
  });
  byId("download-use").onclick = async () => {
    const { csv, error } = await remote.link.ask({ op: "usage" });
    if (error) throw new Error(error.message);
    saveFile("pond-use.csv", new Blob([forSpreadsheet(csv)], { type: "text/csv" }));
  };
}
