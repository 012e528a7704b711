// Fills the server's status page from its JSON documents. Users' text is only ever set as text.

/**
 * @typedef {{walker: number, name: string, connected: boolean, phase: string, simulated_time: number,
 *   samples: number, dropped: number, rejected: number, passages: number}} WalkerStatus
 * @typedef {{walker: number, phase: string, start: number, duration: number, predicted: number | null}} PassageStatus
 * @typedef {{name: string, trajectories: number, mfpt_rescaled: number, mfpt_rescaled_error: number}} RungStatus
 * @typedef {{target: string, phase: string, awaiting: string | null, time_unit?: string, plans?: number,
 *   samples: number, stored_samples: number, simulated_time: number, target_probability: number | null,
 *   target_probability_error: number | null, passages: number, return_passages: number, mfpt: number | null,
 *   mfpt_error: number | null, clock_factor: number | null, clock_factor_error: number | null, calibrated: boolean,
 *   mfpt_unbiased: number | null, mfpt_unbiased_error: number | null, rate: number | null, rate_error: number | null,
 *   walkers: WalkerStatus[], recent_passages: PassageStatus[], warnings: string[],
 *   ensembles?: RungStatus[], mfpt_low: number | null, mfpt_high: number | null, method: string | null,
 *   verdict: string, doubts: string[]}} ServerStatus
 * @typedef {{title: string, caption: string, svg: string}} Drawn
 */

const REFRESH_MILLISECONDS = 2000;
const TIME_UNITS = ["fs", "ps", "ns", "\u00b5s", "ms", "s"];

/** @type {(name: string, content: (string | number | Node)[]) => HTMLElement} */
function element(name, content) {
  const made = document.createElement(name);
  made.append(...content.map(part => (typeof part === "number" ? part.toLocaleString("en") : part)));
  return made;
}

/** @type {(id: string, content: (string | Node)[], className?: string) => void} */
function fill(id, content, className) {
  const holder = document.getElementById(id);
  holder?.replaceChildren(...content);
  if (holder && className) {
    holder.className = className;
  }
}

/** @type {(value: number, digits: number) => string} */
const rounded = (value, digits) =>
  value !== 0 && (Math.abs(value) < 1e-4 || Math.abs(value) >= 1e7)
    ? value.toExponential(digits - 1).replace("e+", "e")
    : value.toLocaleString("en", {maximumSignificantDigits: digits});

/** @type {(value: number | null, error?: number | null, unit?: string) => string} */
const measured = (value, error = null, unit = "") =>
  value === null ? "\u2013" : `${rounded(value, 3)}${error ? `\u00a0\u00b1\u00a0${rounded(error, 2)}` : ""} ${unit}`;

/**
 * The unit that suits a time, and how many of the run's units it has.
 * @type {(time: number | null, unit: string) => [string, number]}
 */
function suitable(time, unit) {
  const own = TIME_UNITS.indexOf(unit.replace(/^us$/, "\u00b5s"));
  if (own < 0 || !time) {
    return [unit, 1];
  }
  const index = Math.max(0, Math.min(TIME_UNITS.length - 1, own + Math.floor(Math.log10(time * 1.0005) / 3)));
  return [TIME_UNITS[index], 1000 ** (index - own)];
}

/** @type {(id: string, header: string[], rows: (string | number)[][]) => void} */
function fillTable(id, header, rows) {
  const lines = rows.map(row => element("tr", row.map((cell, k) => Object.assign(element("td", [cell]), {title: header[k]}))));
  fill(id, rows.length === 0 ? ["None yet."] : [element("table", [element("tr", header.map(name => element("th", [name]))), ...lines])]);
}

/** @type {(status: ServerStatus) => void} */
function showStatus(status) {
  const own = status.time_unit ?? "time units";
  /** @type {(value: number | null, error?: number | null) => string} */
  const time = (value, error = null) => {
    const [unit, size] = suitable(value, own);
    return measured(value && value / size, error && error / size, unit);
  };
  /** @type {(value: number | null) => string} A table has no room to say that there is no unit. */
  const brief = value => time(value).replace(" time units", "");
  const [per, size] = suitable(status.rate && 1000 / status.rate, own);
  const source = status.calibrated ? "calibrated" : "from the model";
  document.getElementById("verdict")?.parentElement?.parentElement?.setAttribute("class", status.verdict);
  fill("verdict", [`Verdict: ${status.verdict}.`], status.verdict);
  fill("phase", [`The run is ${status.phase}, toward ${status.target}.`]);
  fill("doubts", status.doubts.map(doubt => element("li", [doubt])));
  fill("warnings", status.warnings.filter(text => !status.doubts.includes(text)).map(text => element("li", [text])));
  const rate = measured(status.rate && status.rate * size, status.rate_error && status.rate_error * size, `per ${per.replace(/units$/, "unit")}`);
  const bound = status.method === "upper_bound";
  // Only a server that climbs a ladder has ensembles.
  const results = status.ensembles ? [
    [`Unbiased passage time${bound ? ", at most" : ""}`, time(status.mfpt)],
    ["Its 95% interval", status.mfpt === null ? time(null) : `${time(status.mfpt_low)} to ${time(status.mfpt_high)}`],
    [`Rate${bound ? ", at least" : ""}`, rate],
    ...status.ensembles.map(rung => [`Rescaled time on ${rung.name}`, time(rung.mfpt_rescaled, rung.mfpt_rescaled_error)]),
  ] : [
    [`Unbiased passage time, ${source}`, time(status.mfpt_unbiased, status.mfpt_unbiased_error)],
    [`Rate, ${source}`, rate],
    ["Mean time of a driven passage", time(status.mfpt, status.mfpt_error)],
    ["Clock factor: real over predicted time", measured(status.clock_factor, status.clock_factor_error)],
  ];
  fill("facts", [
    ...results,
    ["Target probability", measured(status.target_probability, status.target_probability_error)],
    ["Simulated time, all walkers", time(status.simulated_time)],
    ["Driven passages", `${status.passages} there, ${status.return_passages} back`],
    ["Samples", status.stored_samples],
  ].map(([name, value]) => element("div", [element("dt", [name]), element("dd", [value])])));
  fillTable("walkers", ["Walker", "State", "Time", "Passages", "Samples", "Lost", "Name"],
    status.walkers.map(walker => [walker.walker, walker.connected ? walker.phase : "away", brief(walker.simulated_time),
      walker.passages, walker.samples, walker.dropped + walker.rejected, walker.name]));
  fillTable("passages", ["Walker", "Direction", "Took", "Predicted", "Began at"],
    status.recent_passages.map(passage => [passage.walker, passage.phase, brief(passage.duration), brief(passage.predicted),
      brief(passage.start)]));
}

/** @type {(drawn: Drawn) => HTMLElement} The server has escaped the text in the drawing. */
function figureOf(drawn) {
  const svg = new DOMParser().parseFromString(drawn.svg, "image/svg+xml").documentElement;
  const figure = element("figure", [svg, element("figcaption", [element("strong", [`${drawn.title}. `]), drawn.caption])]);
  addButtons(figure);
  return figure;
}

/** @type {(path: string) => Promise<any>} The page's own query holds the token. */
const load = async path => (await fetch(path + location.search)).json();

/** @type {(shown: string) => Promise<void>} The argument names the version of the figures on the page. */
async function refresh(shown) {
  let version = shown;
  try {
    /** @type {ServerStatus} */
    const status = await load("status.json");
    showStatus(status);
    // Before the first fit, the surface follows the stored samples.
    const latest = `${status.plans} ${status.samples || status.stored_samples}`;
    if (latest !== shown) {
      /** @type {Drawn[]} */
      const figures = await load("figures.json");
      fill("figures", figures.length === 0 ? ["There are too few samples yet."] : figures.map(figureOf));
      version = latest;
    }
    fill("link", [`As of ${new Date().toLocaleTimeString()}. Scripts can read status.json and fes.json.`], "hint");
  } catch {
    fill("link", ["The server does not answer, so these figures are old."], "doubts");
  }
  setTimeout(() => refresh(version), REFRESH_MILLISECONDS);
}

refresh("");
