// Signing in, the upload form, and the polling that keeps the history and the chosen check current.
import { ask, checkAt, download, json, send, token } from "./api.js";
import { changesView, checkView, faultsView, historyRow, make } from "./views.js";
import { language, say, setLanguage } from "./words.js";

const [BUSY_MS, IDLE_MS, PAGE, MOST] = [700, 5000, 30, 1000];
const byId = (id) => document.getElementById(id);
const chosen = { model: [], job: [], clash_with: [] };
const drawn = new Map();
let [selected, since, limit, timer, latest] = [null, null, PAGE, null, 0];

function complain(error) {
  if (error?.status === 401) signOut();
  byId("problem").hidden = !error;
  byId("problem").textContent = error?.status === 401 ? say("wrongToken") : error?.message;
  byId("problem").passing = error && !error.status;
}

const guarded = (action) => async (event) => {
  event?.preventDefault?.();
  complain(null);
  await action(event).catch(complain);
};

function signOut() {
  token.forget();
  clearTimeout(timer);
  latest++;
  drawn.clear();
  for (const id of ["history", "check", "projects"]) byId(id).replaceChildren();
  byId("project").value = "";
  show(false);
}

function show(signedIn) {
  byId("sign-in").hidden = signedIn;
  byId("work").hidden = byId("sign-out").hidden = !signedIn;
}

async function signIn() {
  if (!token.get()) return show(false);
  const { projects, any_project: anyProject } = await json("api/projects");
  byId("projects").replaceChildren(...projects.map((name) => new Option(name)));
  byId("project").readOnly = !anyProject;
  byId("project").value ||= projects[0] ?? "default";
  show(true);
  await refresh();
}

// Only what has changed is drawn again, so that polling never takes away the focus or a selection.
async function redraw(id, key, build) {
  const text = JSON.stringify([language(), key]);
  if (drawn.get(id) === text) return;
  const [mine, nodes] = [latest, await build()];
  if (mine !== latest) return;
  drawn.set(id, text);
  byId(id).replaceChildren(...nodes);
}

async function refresh() {
  clearTimeout(timer);
  const mine = ++latest;
  let pause = IDLE_MS;
  try {
    const { checks } = await json(`api/checks?${new URLSearchParams({ project: byId("project").value.trim(), limit })}`);
    if (mine !== latest) return;
    if (byId("problem").passing) complain(null);
    if (checks.some(({ state }) => state === "queued" || state === "running")) pause = BUSY_MS;
    await draw(checks);
  } catch (error) {
    complain(error);
  }
  if (mine === latest) timer = setTimeout(refresh, pause);
}

function select(id, other = null) {
  [selected, since] = [id, other];
  return refresh();
}

async function draw(checks) {
  const check = checks.find(({ id }) => id === selected) ?? checks[0];
  const row = (one) => historyRow(one, one === check, () => select(one.id));
  byId("older").hidden = checks.length < limit || limit >= MOST;
  byId("check").hidden = !check;
  await redraw("history", [checks, check], () => (check ? checks.map(row) : [make("li", { className: "quiet" }, say("none"))]));
  if (!check) return;
  await redraw("check", [check, since], async () => {
    const retry = guarded(() => ask(`${checkAt(check.id)}/retry`, "POST").then(refresh));
    const view = checkView(check, { retry, download: guarded((name) => download(check.id, name)) });
    if (check.state !== "done") return [view];
    const base = since ?? check.previous;
    const changes = await json(`${checkAt(check.id)}/changes?since=${base ?? check.id}`);
    if (!base) return [view, faultsView(changes)];
    const earlier = checks.slice(checks.indexOf(check) + 1).filter(({ state }) => state === "done");
    if (!earlier.some(({ id }) => id === base)) earlier.push(await json(checkAt(base)));
    return [view, changesView(changes, earlier, base, (other) => select(check.id, other))];
  });
}

// A job file goes to its own field, wherever it is dropped.
function choose(field, files) {
  const isJob = (file) => field === "job" || /\.toml(\.txt)?$/i.test(file.name);
  const [jobs, models] = [true, false].map((wanted) => [...files].filter((file) => isJob(file) === wanted));
  if (jobs.length) chosen.job = jobs;
  if (models.length) chosen[field] = models;
  showChosen();
}

function showChosen() {
  for (const [field, files] of Object.entries(chosen)) {
    const zone = document.querySelector(`[data-field=${field}]`);
    const hint = say(field === "model" ? "dropHere" : "optional");
    zone.querySelector("span").textContent = files.map(({ name }) => name).join(", ") || hint;
    zone.classList.toggle("filled", files.length > 0);
  }
  byId("send").disabled = !chosen.model.length;
  byId("cut").hidden = !chosen.clash_with.length;
}

// The job and the other disciplines stay chosen: the next revision most likely wants them too.
async function upload() {
  const form = new FormData(byId("upload"));
  form.append("project", byId("project").value);
  form.append("lang", language());
  if (!chosen.clash_with.length) form.delete("cut_penetrations");
  for (const [field, files] of Object.entries(chosen)) for (const file of files) form.append(field, file);
  [byId("send").disabled, byId("sending").hidden] = [true, false];
  try {
    [selected, since] = [await send(form, (share) => (byId("sending").value = share)), null];
    chosen.model = [];
  } finally {
    byId("sending").hidden = true;
    showChosen();
  }
  await signIn();
}

function translate() {
  document.documentElement.lang = byId("language").value = language();
  for (const node of document.querySelectorAll("[data-word]")) node.textContent = say(node.dataset.word);
  showChosen();
}

for (const zone of document.querySelectorAll(".drop")) {
  zone.querySelector("input").onchange = ({ target }) => {
    choose(zone.dataset.field, target.files);
    target.value = "";
  };
}
addEventListener("dragover", (event) => event.preventDefault());
addEventListener("drop", (event) => {
  event.preventDefault();
  choose(event.target.closest?.(".drop")?.dataset.field ?? "model", event.dataTransfer.files);
});
byId("clear").onclick = () => {
  for (const field in chosen) chosen[field] = [];
  showChosen();
};
byId("upload").onsubmit = guarded(upload);
byId("sign-in").onsubmit = guarded(() => {
  token.set(byId("token").value.trim());
  byId("token").value = "";
  return signIn();
});
byId("sign-out").onclick = signOut;
byId("project").onchange = guarded(() => select(null));
byId("older").onclick = () => {
  limit = Math.min(2 * limit, MOST);
  refresh();
};
byId("language").onchange = guarded(({ target }) => {
  setLanguage(target.value);
  translate();
  return signIn();
});

// What follows # is never sent to a server, and is taken out of the address at once.
const given = new URLSearchParams(location.hash.slice(1)).get("token");
if (given) {
  token.set(given);
  history.replaceState(null, "", location.pathname);
}
translate();
guarded(signIn)();
