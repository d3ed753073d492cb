// Streamlit often replaces the control that was just used, and the browser then drops the focus on the page's body.
// This puts it back on that control's successor, or else on the nearest part of the page that still stands.
const CONTROLS = 'button, a[href], input, textarea, canvas, summary, [tabindex="0"]';
const [MAIN, CONCLUSION] = ['[data-testid="stMainBlockContainer"]', ".st-key-conclusion"];
const SETTLING_MILLISECONDS = 150;

const nameOf = (element) => `${element.tagName} ${element.getAttribute("aria-label") ?? element.textContent}`;
const isUsable = (element) => element.isConnected && !element.disabled && element.checkVisibility();
const pageNow = () => [location.pathname, ...[...document.querySelectorAll('[role="tab"]')].map(nameOf)].join();

function ancestorsOf(element) {
  return element.parentElement ? [element.parentElement, ...ancestorsOf(element.parentElement)] : [];
}

function holdFocus(place) {
  if (!place.hasAttribute("tabindex")) {
    place.setAttribute("data-holds-focus", "");
    place.tabIndex = -1;
    place.addEventListener("blur", () => place.removeAttribute("tabindex"), { once: true });
  }
  place.focus({ preventScroll: true });
}

function restore({ name, ancestors, page }, byKeyboard) {
  const main = document.querySelector(MAIN);
  const near = page === pageNow() ? ancestors.filter((each) => main.contains(each) && isUsable(each)) : [];
  // After a click, focusing a control would only raise its tooltip.
  for (const place of byKeyboard ? near : []) {
    const successor = [...place.querySelectorAll(CONTROLS)].find((each) => nameOf(each) === name && isUsable(each));
    if (successor) return successor.focus({ preventScroll: true });
  }
  const conclusion = document.querySelector(CONCLUSION);
  holdFocus(near.find((each) => conclusion === null || !each.contains(conclusion)) ?? conclusion ?? main);
}

function watch() {
  let [last, byKeyboard, lost] = [null, false, false];
  document.addEventListener("keydown", () => (byKeyboard = true), true);
  document.addEventListener("pointerdown", () => ([last, byKeyboard] = [null, false]), true);
  document.addEventListener("focusin", ({ target }) => {
    last = { target, name: nameOf(target), ancestors: ancestorsOf(target), page: pageNow() };
  });
  setInterval(() => {
    const isIdle = document.querySelector('[data-testid="stApp"]')?.dataset.testScriptState === "notRunning";
    const hasFallen = document.activeElement === document.body || document.activeElement?.disabled;
    const wasLost = lost;
    lost = Boolean(isIdle && hasFallen && last && !isUsable(last.target));
    if (lost && wasLost) restore(last, byKeyboard);
    // A page that waits for its model has no conclusion yet.
    const conclusion = document.activeElement?.matches(`${MAIN}[data-holds-focus]`) && document.querySelector(CONCLUSION);
    if (conclusion) holdFocus(conclusion);
  }, SETTLING_MILLISECONDS);
}

export default function () {
  if (!window.credisortKeepsFocus) watch();
  window.credisortKeepsFocus = true;
}
