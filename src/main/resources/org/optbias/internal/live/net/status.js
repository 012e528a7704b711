// Fills the server's status page from its JSON documents. Users' text is only ever set as text.

/**
 * @typedef {{walker: number, name: string, connected: boolean, phase: string, simulated_time: number,
 *   samples: number, dropped: number, rejected: number, passages: number}} WalkerStatus
 * @typedef {{walker: number, phase: string, start: number, duration: number, predicted: number | null}} PassageStatus
 * @typedef {{target: string, phase: string, awaiting: string | null, time_unit?: string, plans?: number,
 *   samples: number, stored_samples: number, simulated_time: number, target_probability: number | null,
 *   target_probability_error: number | null, passages: number, return_passages: number, mfpt: number | null,
 *   mfpt_error: number | null, clock_factor: number | null, clock_factor_error: number | null, calibrated: boolean,
 *   mfpt_unbiased: number | null, mfpt_unbiased_error: number | null, rate: number | null, rate_error: number | null,
 *   walkers: WalkerStatus[], recent_passages: PassageStatus[], warnings: string[],
 *   verdict: string, doubts: string[]}} ServerStatus
 * @typedef {{title: string, caption: string, data: Curves | MapSpec}} FigureSpec
 */

const REFRESH_MILLISECONDS = 2000;

/** @type {(value: number, digits: number) => string} */
const rounded = (value, digits) => d3.format(value !== 0 && (Math.abs(value) < 1e-4 || Math.abs(value) >= 1e7) ? `.${digits - 1}~e` : `,.${digits}~r`)(value);

/** @type {(value: number | null, error?: number | null, unit?: string) => string} */
const measured = (value, error = null, unit = "") =>
  value === null ? "not known yet" : `${rounded(value, 3)}${error ? ` \u00b1 ${rounded(error, 2)}` : ""} ${unit}`;

/** @type {(id: string, header: string[], rows: (string | number)[][]) => void} */
function fillTable(id, header, rows) {
  const table = d3.select(`#${id}`).text("");
  table.append("tr").selectAll("th").data(header).join("th").text(name => name);
  rows.forEach(row => table.append("tr").selectAll("td").data(row).join("td").text(cell => cell));
}

/** @type {(status: ServerStatus) => void} */
function showStatus(status) {
  const time = status.time_unit ?? "time units";
  const source = status.calibrated ? "calibrated" : "the model's";
  d3.select("#verdict").attr("class", status.verdict).text(`Verdict: ${status.verdict}`);
  fillTable("facts", [], [
    ["Target", status.target],
    ["Phase", status.phase + (status.awaiting ? `; it still needs ${status.awaiting}` : "")],
    ["Samples", `${status.stored_samples} over ${measured(status.simulated_time, null, time)}`],
    ["Target probability", measured(status.target_probability, status.target_probability_error)],
    ["Driven passages", `${status.passages} to the target, ${status.return_passages} back`],
    ["Their mean time", measured(status.mfpt, status.mfpt_error, time)],
    ["Clock factor", measured(status.clock_factor, status.clock_factor_error)],
    [`Unbiased passage time, ${source}`, measured(status.mfpt_unbiased, status.mfpt_unbiased_error, time)],
    [`Rate, ${source}`, measured(status.rate, status.rate_error, `per ${time}`)],
  ]);
  d3.select(".distrust").property("hidden", status.warnings.length === 0);
  d3.select("#warnings").selectAll("li").data([...new Set([...status.doubts, ...status.warnings])]).join("li").text(warning => warning);
  fillTable("walkers", ["", "Name", "State", `Time (${time})`, "Samples", "Lost", "Passages"],
    status.walkers.map(walker => [walker.walker, walker.name, walker.connected ? walker.phase : "away",
      measured(walker.simulated_time), walker.samples, walker.dropped + walker.rejected, walker.passages]));
  fillTable("passages", ["Walker", "Direction", `Start (${time})`, `Took (${time})`, `Predicted (${time})`],
    status.recent_passages.map(passage => [passage.walker, passage.phase, rounded(passage.start, 7),
      measured(passage.duration), measured(passage.predicted)]));
}

/** @type {(figures: FigureSpec[]) => void} */
function showFigures(figures) {
  const holder = d3.select(".figures").text(figures.length === 0 ? "There are too few samples yet." : "");
  for (const spec of figures) {
    const figure = holder.append("figure");
    const caption = figure.append("figcaption");
    caption.append("strong").text(`${spec.title}. `);
    caption.append("span").text(spec.caption);
    figure.each(function () { draw(this, spec.data); });
  }
}

/** @type {(path: string) => Promise<any>} The page's own query holds the token. */
const load = path => d3.json(path + location.search);

/** @type {(drawn: string) => Promise<void>} The argument names the version of the figures on the page. */
async function refresh(drawn) {
  let version = drawn;
  try {
    /** @type {ServerStatus} */
    const status = await load("status.json");
    showStatus(status);
    if (`${status.plans} ${status.samples}` !== drawn) {
      showFigures(await load("figures.json"));
      version = `${status.plans} ${status.samples}`;
    }
    d3.select("#link").text(`As of ${new Date().toLocaleTimeString()}. The same figures are at status.json and fes.json.`);
  } catch {
    d3.select("#link").text("The server does not answer, so these figures are old.");
  }
  setTimeout(() => refresh(version), REFRESH_MILLISECONDS);
}

refresh("");
