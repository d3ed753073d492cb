"use strict";
// Every text is set through textContent, so that no name is ever read as markup.
const part = (id) => document.getElementById(id);
const room = location.pathname.match(/^.*\/r\/[^/]+/)?.[0];
const PATIENCE_MS = 6000;

let view = null; // What the server last said.
let drawn = "";
let place = kept("place") ?? ""; // In a self-paced list.
let unsent = JSON.parse(kept("unsent") ?? "{}"); // By question. A vote stays here until the server has it.
let firstHalf = null; // The class tapped first, while a split waits for its second.
let refusal = "";
let failures = 0;
let hasEnded = false;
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
    hasEnded = response.status === 410;
    if (room && (response.status >= 500 || [408, 410, 429].includes(response.status))) throw new Error(answer.error);
    failures = 0;
    return answer;
  } catch {
    failures += 1;
    return null;
  } finally {
    clearTimeout(timer);
  }
}

// One exchange at a time, so that neither votes nor answers overtake each other.
function sync() {
  queue = queue.then(exchange).then(draw, draw);
  return queue;
}

async function exchange() {
  for (const [question, shares] of Object.entries(unsent)) {
    const answer = await ask(`${room}/vote`, { question: Number(question), shares });
    if (!answer) return;
    refusal = answer.error ?? "";
    if (view?.question?.id === Number(question) && !answer.error) view.question.own = shares;
    if (unsent[question] === shares) delete unsent[question];
    keep("unsent", JSON.stringify(unsent));
  }
  const asked = place;
  const answer = await ask(`${room}/state?place=${asked}`);
  if (answer && !answer.error && asked === place) adopt(answer);
}

function adopt(answer) {
  if (view?.joined && !answer.joined) refusal = "The facilitator has taken you off the list. You can join again.";
  if (answer.question?.id !== view?.question?.id) {
    firstHalf = null;
    part("split").checked = held(answer.question).length > 1;
    scrollTo(0, 0);
  }
  if (answer.list) place = String(answer.list.place);
  view = answer;
}

const sharesOn = (question) => (question && (unsent[question.id] ?? question.own)) ?? [];
const held = (question) => sharesOn(question).flatMap((share, index) => (share ? [index] : []));

function cast(percentages) {
  unsent[view.question.id] = view.question.classes.map((_, index) => percentages[index] ?? 0);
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
  const [shares, indices] = [sharesOn(question), held(question).reverse()];
  return indices.map((at) => question.classes[at][0] + (indices.length > 1 ? ` ${shares[at]}%` : "")).join(", ");
}

function status() {
  const question = view?.question;
  const isWaiting = Object.keys(unsent).length > 0;
  if (hasEnded) return [""];
  if (failures && isWaiting) return ["Not received yet. Your vote is kept, and is sent once the connection is back."];
  if (failures > 1) return ["No connection. Trying again. Is this the right Wi-Fi, and is the vote still open?"];
  if (refusal) return [refusal];
  if (!question) return [""];
  if (isWaiting) return ["Sending…"];
  if (question.tally) return [question.own ? `Revealed. You voted ${inWords(question)}.` : "Revealed.", true];
  if (firstHalf !== null) return ["Now tap the second class."];
  if (!question.own) return [""];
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

function drawQuestion(question) {
  const { list } = view;
  const round = view.round > 1 ? `Round ${view.round} · ` : "";
  const pair = firstHalf === null ? held(question) : [];
  part("stage").textContent = list
    ? `${list.place + 1} of ${list.length} · ${list.done} done`
    : round + (question.tally ? "The votes for each class" : "Which class is it? The best comes first.");
  part("name").textContent = question.name;
  part("scores").replaceChildren(...question.scores.flatMap(([name, score]) => [element("dt", name), element("dd", score)]));
  drawClasses(question);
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
  const picture = JSON.stringify([view, sharesOn(view?.question), firstHalf, hasEnded], (key, value) => (key === "own" ? 0 : value));
  if (picture === drawn) return;
  drawn = picture;
  const screen = !room ? "entry" : hasEnded || !view ? "waiting" : !view.joined ? "entry" : view.question ? "question" : "waiting";
  for (const id of ["entry", "waiting", "question"]) part(id).hidden = id !== screen;
  part("who").textContent = view?.name ?? "";
  part("waiting").textContent = hasEnded ? "No vote is open here. Thank you." : view ? "You are in. Wait for the next question." : "Connecting…";
  if (screen === "entry") drawEntry();
  if (screen === "question") drawQuestion(view.question);
}

part("entry").onsubmit = async (event) => {
  event.preventDefault();
  const answer = await ask(room ? `${room}/join` : "code", { text: part("typed").value });
  refusal = answer ? answer.error ?? "" : "No connection. Check the Wi-Fi, and try again.";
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
for (const [id, step] of [["back", -1], ["next", 1]]) {
  part(id).onclick = () => {
    place = keep("place", String(view.list.place + step));
    sync();
  };
}

async function poll() {
  if (!document.hidden) await sync();
  setTimeout(poll, view?.joined && !view.list && !hasEnded ? 1000 : 3000);
}

draw();
if (room) {
  poll();
  addEventListener("online", sync);
  document.addEventListener("visibilitychange", sync);
}
