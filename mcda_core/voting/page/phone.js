"use strict";
// Every text is set through textContent, so that no name is ever read as markup.
const part = (id) => document.getElementById(id);
const room = location.pathname.match(/^.*\/r\/[^/]+/)?.[0];
const PATIENCE_MS = 6000;
const LONGEST_BESIDE_ITS_NAME = 30;
const NO_VOTE = { abstained: "You abstain", conflict: "You declare a conflict of interest" };

let view = null; // What the server last said.
let drawn = "";
let place = kept("place") ?? ""; // In a self-paced list.
let unsent = JSON.parse(kept("unsent") ?? "{}"); // By question. A vote stays here until the server has it.
for (const [question, vote] of Object.entries(unsent)) if (!vote.shares) unsent[question] = { shares: vote };
let firstHalf = null; // The class tapped first, while a split waits for its second.
let refusal = "";
let failures = 0;
let trouble = ""; // Why the server answers, but can take no vote just now.
let ending = ""; // What to show once the server has said that there is no vote here.
let queue = Promise.resolve();

// Some browsers forbid storage, or cookies. Either one keeps a person themselves after a reload.
function kept(name) {
  const cookie = document.cookie.match(new RegExp(`credisort-${name}=([^;]*)`));
  try {
    return localStorage.getItem(`${room}/${name}`) ?? (cookie && decodeURIComponent(cookie[1]));
  } catch {
    return cookie && decodeURIComponent(cookie[1]);
  }
}

function keep(name, value) {
  document.cookie = `credisort-${name}=${encodeURIComponent(value)}; path=${room}; max-age=2592000; samesite=lax`;
  try {
    localStorage.setItem(`${room}/${name}`, value);
  } catch {}
  return value;
}

function newToken() {
  return Array.from(crypto.getRandomValues(new Uint8Array(16)), (byte) => byte.toString(16).padStart(2, "0")).join("");
}

const token = room ? keep("token", kept("token") ?? newToken()) : "";

// Gives the server's answer, or null if the same request should be made again later.
async function ask(url, body) {
  const stop = new AbortController();
  const timer = setTimeout(() => stop.abort(), PATIENCE_MS);
  try {
    const options = { headers: { "X-Voter": token }, signal: stop.signal };
    const response = await fetch(url, body ? { ...options, method: "POST", body: JSON.stringify(body) } : options);
    const answer = await response.json();
    const isPassing = room && (response.status >= 500 || [408, 429].includes(response.status));
    [failures, trouble] = [0, isPassing ? answer.error : ""];
    if (response.status === 410) end(answer);
    else if (ending && !isPassing) [ending, refusal] = ["", ""]; // The facilitator has taken the end back.
    return isPassing || ending ? null : answer;
  } catch {
    [failures, trouble] = [failures + 1, ""];
    return null;
  } finally {
    clearTimeout(timer);
  }
}

// The server knows whether it had counted the vote that this phone was still sending, unless it has forgotten the room.
function end({ ended, counted }) {
  const waiting = Object.keys(unsent).length;
  if (!ending) refusal = "";
  if (waiting && !ended) refusal = "This phone could not learn whether its last vote arrived. Ask the facilitator.";
  if (ended && waiting > (counted ? 1 : 0)) refusal = "Voting ended before your last tap arrived, so that one was not counted.";
  if (ended) keep("unsent", JSON.stringify((unsent = {})));
  ending = ended ? "Voting has ended. Thank you." : ending || "No vote is open here.";
}

// One exchange at a time, so that neither votes nor answers overtake each other.
function sync() {
  queue = queue.then(exchange).then(draw, draw);
  return queue;
}

async function exchange() {
  for (const [question, vote] of Object.entries(unsent)) {
    const answer = await ask(`${room}/vote`, { question: Number(question), ...vote });
    if (!answer) return;
    refusal = answer.error ?? "";
    const isShown = view?.question?.id === Number(question) && view.question.layout === vote.layout;
    if (isShown && !answer.error) Object.assign(view.question, { own: vote.shares, corrected: false });
    if (unsent[question] === vote) delete unsent[question];
    keep("unsent", JSON.stringify(unsent));
  }
  const asked = place;
  const answer = await ask(`${room}/state?place=${asked}`);
  if (answer && !answer.error && asked === place) adopt(answer);
}

function adopt(answer) {
  if (view?.joined && !answer.joined) refusal = "The facilitator has taken you off the list. You can join again.";
  if (view && !view.joined && answer.joined) refusal = "";
  if (answer.question?.id !== view?.question?.id || answer.question?.layout !== view?.question?.layout) {
    firstHalf = null;
    part("split").checked = held(answer.question).length > 1;
    scrollTo(0, 0);
  }
  if (answer.list) place = String(answer.list.place);
  view = answer;
}

// A list of percentages, or the reason for casting no vote.
function choiceOn(question) {
  const vote = question && unsent[question.id];
  return (vote && vote.layout === question.layout ? vote.shares : question?.own) ?? [];
}

const sharesOn = (question) => (Array.isArray(choiceOn(question)) ? choiceOn(question) : []);
const held = (question) => sharesOn(question).flatMap((share, index) => (share ? [index] : []));

function cast(percentages) {
  send(view.question.classes.map((_, index) => percentages[index] ?? 0));
}

function send(choice) {
  unsent[view.question.id] = { shares: choice, layout: view.question.layout };
  keep("unsent", JSON.stringify(unsent));
  [refusal, firstHalf] = ["", null];
  draw();
  sync();
}

function tap(index) {
  const now = held(view.question);
  const other = firstHalf ?? (now.length === 1 ? now[0] : null);
  if (!part("split").checked) return cast({ [index]: 100 });
  if (other !== null && other !== index) return cast({ [index]: 50, [other]: 50 });
  firstHalf = index;
  draw();
}

function element(tag, text) {
  return Object.assign(document.createElement(tag), { textContent: text });
}

function inWords(question) {
  if (!Array.isArray(choiceOn(question))) return NO_VOTE[choiceOn(question)];
  const [shares, indices] = [sharesOn(question), held(question).reverse()];
  return indices.map((at) => question.classes[at][0] + (indices.length > 1 ? ` ${shares[at]}%` : "")).join(", ");
}

function status() {
  const question = view?.question;
  const isWaiting = Object.keys(unsent).length > 0;
  if (ending) return [refusal];
  if (trouble) return [isWaiting ? `${trouble} Your vote is kept here, and is sent again.` : trouble];
  if (failures && isWaiting) return ["Not confirmed yet. Your vote is kept, and is sent once the connection is back."];
  if (failures > 1) return ["No connection. Voting may have ended. If it has not, check the Wi-Fi."];
  if (refusal) return [refusal];
  if (!question) return [""];
  if (isWaiting) return ["Sending…"];
  const verb = Array.isArray(question.own) ? "You voted " : "";
  if (question.tally) return [question.own ? `Revealed. ${verb}${inWords(question)}.` : "Revealed.", true];
  if (firstHalf !== null) return ["Now tap the second class."];
  if (!question.own) return [""];
  if (question.corrected) return [`The scores were corrected after you voted. ${inWords(question)} stands unless you change it.`];
  const isDone = view.list && view.list.done === view.list.length;
  return [`Received: ${inWords(question)}. ${isDone ? "That is all, thank you." : "You can still change it."}`, true];
}

function drawEntry() {
  const needsName = room && !view.anonymous;
  part("welcome").textContent = "Join the vote";
  part("prompt").textContent = room ? "Your name" : "The code on the screen";
  part("prompt").hidden = part("typed").hidden = Boolean(room) && !needsName;
  part("typed").autocapitalize = room ? "words" : "characters";
  part("enter").textContent = room ? "Join" : "Go on";
  part("privacy").textContent = !room ? "" : needsName
    ? "Nobody sees your vote until the reveal. Then it is shown and kept with your name."
    : "This vote is anonymous. Your votes are kept under a random number.";
}

function drawClasses(question) {
  const shares = firstHalf === null ? sharesOn(question) : [];
  const total = question.tally?.reduce((sum, votes) => sum + votes, 0);
  const focused = Array.from(part("classes").children).indexOf(document.activeElement);
  const buttons = question.classes.map(([name, colour, text], index) => {
    const button = element("button", "");
    const own = shares[index] === 100 ? "✓" : shares[index] ? `${shares[index]}%` : "";
    button.append(element("span", name), element("span", question.tally ? +question.tally[index].toFixed(1) : own));
    button.setAttribute("aria-pressed", Boolean(shares[index]) || firstHalf === index);
    button.style.setProperty("--colour", colour);
    button.style.setProperty("--text", text);
    button.style.setProperty("--part", `${total ? (100 * question.tally[index]) / total : 0}%`);
    button.disabled = Boolean(question.tally);
    button.onclick = () => tap(index);
    return button;
  });
  part("classes").replaceChildren(...buttons.reverse());
  part("classes").classList.toggle("many", buttons.length > 6);
  buttons[focused]?.focus({ preventScroll: true });
}

function drawStandingAside(question) {
  const { abstained, conflict } = question.aside ?? {};
  part("aside").hidden = Boolean(question.tally);
  for (const reason in NO_VOTE) part(reason).setAttribute("aria-pressed", firstHalf === null && choiceOn(question) === reason);
  const counts = [abstained && `Abstained: ${abstained}`, conflict && `Conflict of interest: ${conflict}`];
  part("no-votes").textContent = counts.filter(Boolean).join(" · ");
}

function drawPairs(list, pairs) {
  list.replaceChildren(...pairs.flatMap(([name, value]) => {
    const cells = [element("dt", name), element("dd", value)];
    for (const cell of cells) cell.classList.toggle("long", value.length > LONGEST_BESIDE_ITS_NAME);
    return cells;
  }));
  list.hidden = !pairs.length;
}

function drawQuestion(question) {
  const { list } = view;
  const round = view.round > 1 ? `Round ${view.round} · ` : "";
  const pair = firstHalf === null ? held(question) : [];
  part("stage").textContent = list
    ? `${list.place + 1} of ${list.length} · ${list.done} done`
    : round + (question.tally ? "The votes for each class" : "Which class is it? The best comes first.");
  part("name").textContent = question.name;
  drawPairs(part("scores"), question.scores);
  drawPairs(part("details"), question.details);
  drawClasses(question);
  drawStandingAside(question);
  part("splitting").hidden = Boolean(question.tally);
  part("share").hidden = pair.length !== 2;
  part("share").value = sharesOn(question)[pair[1]] ?? 50;
  part("steps").hidden = !list;
  part("back").disabled = !list?.place;
  part("next").disabled = !list || list.place + 1 === list.length;
}

function draw() {
  const [text, isGood] = status();
  if (part("status").textContent !== text) part("status").textContent = text;
  part("status").className = isGood ? "good" : "";
  // Most answers bring no news, and a button that is replaced under a finger loses its tap.
  const picture = JSON.stringify([view, choiceOn(view?.question), firstHalf, ending], (key, value) => (["own", "corrected"].includes(key) ? 0 : value));
  if (picture === drawn) return;
  drawn = picture;
  const screen = !room ? "entry" : ending || !view ? "waiting" : !view.joined ? "entry" : view.question ? "question" : "waiting";
  for (const id of ["entry", "waiting", "question"]) part(id).hidden = id !== screen;
  part("who").textContent = view?.name ?? "";
  part("waiting").textContent = ending || (view ? "You are in. Wait for the next question." : "Connecting…");
  if (screen === "entry") drawEntry();
  if (screen === "question") drawQuestion(view.question);
}

part("entry").onsubmit = async (event) => {
  event.preventDefault();
  const answer = await ask(room ? `${room}/join` : "code", { text: part("typed").value });
  refusal = answer ? answer.error ?? "" : ending ? "" : trouble || "No connection. Check the Wi-Fi, and try again.";
  if (answer?.key) location.assign(`r/${answer.key}`);
  room ? sync() : draw();
};
part("split").onchange = () => {
  firstHalf = null;
  draw();
};
part("share").onchange = () => {
  const [worse, better] = held(view.question);
  cast({ [better]: Number(part("share").value), [worse]: 100 - part("share").value });
};
for (const reason in NO_VOTE) part(reason).onclick = () => send(reason);
for (const [id, step] of [["back", -1], ["next", 1]]) {
  part(id).onclick = () => {
    place = keep("place", String(view.list.place + step));
    sync();
  };
}

async function poll() {
  if (!document.hidden) await sync();
  setTimeout(poll, view?.joined && !view.list && !ending ? 1000 : 3000);
}

draw();
if (room) {
  poll();
  addEventListener("online", sync);
  document.addEventListener("visibilitychange", sync);
}
