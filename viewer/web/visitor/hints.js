// The line that says what to do. Hints come one at a time and go once done, and news takes their place for a moment.
import { byId, say } from "./dom.js";
import { recall, remember } from "./storage.js";
import { word } from "./words.js";

/** @typedef {import("./words.js").Word} Word */

/** @type {Word[]} */
const LESSONS = ["touch", "hold", "feedHint"];
const PAUSE_MS = 1500; // between one and the next
const NEWS_MS = 4000;
const NEWCOMER_MS = 45000; // on a kiosk that has not been touched for this long, they start again

export class Hints {
  /** @param {boolean} isKiosk */
  constructor(isKiosk) {
    this.isKiosk = isKiosk;
    /** @type {Set<Word>} */
    this.done = new Set(isKiosk ? [] : recall("sessionStorage", "hints"));
    /** @type {Word[]} those that this pond has a use for */
    this.possible = ["touch"];
    /** @type {Word | null} what the next tap will do, or how the keys work */
    this.prompt = null;
    /** @type {Word | null} */
    this.news = null;
    this.isPausing = false;
    this.newsTimer = 0;
    this.idleTimer = 0;
    this.show();
  }

  show() {
    const lesson = this.isPausing ? null : LESSONS.find((each) => this.possible.includes(each) && !this.done.has(each));
    const shown = this.news || this.prompt || lesson;
    say(byId("hint"), shown ? word(shown) : "");
    byId("feed").classList.toggle("main", shown === "feedHint");
  }

  /** @param {Word[]} lessons */
  offer(lessons) {
    this.possible = lessons;
    this.show();
  }

  /** @param {Word | null} prompt */
  ask(prompt) {
    this.prompt = prompt;
    this.news = prompt ? null : this.news;
    this.show();
  }

  /** @param {Word} news */
  tell(news) {
    this.news = news;
    clearTimeout(this.newsTimer);
    this.newsTimer = setTimeout(() => {
      this.news = null;
      this.show();
    }, NEWS_MS);
    this.show();
  }

  /** @param {Word} lesson */
  learn(lesson) {
    if (this.isKiosk) this.awaitNewcomer();
    if (this.done.has(lesson)) return;
    this.done.add(lesson);
    remember("sessionStorage", "hints", [...this.done]);
    this.isPausing = true;
    setTimeout(() => {
      this.isPausing = false;
      this.show();
    }, PAUSE_MS);
    this.show();
  }

  awaitNewcomer() {
    clearTimeout(this.idleTimer);
    this.idleTimer = setTimeout(() => {
      this.done.clear();
      this.show();
    }, NEWCOMER_MS);
  }
}
