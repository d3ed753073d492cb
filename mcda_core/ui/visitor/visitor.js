const TOKEN = "credisort.token"; // In local storage: it belongs to the browser.
const PROJECT = "credisort.project"; // In session storage: it belongs to the tab.

// A browser may forbid storage. The app then works for as long as the page stays open.
function attempt(action) {
  try {
    return action();
  } catch {
    return null;
  }
}

function token() {
  const random = crypto.getRandomValues(new Uint8Array(16));
  const fresh = Array.from(random, (byte) => byte.toString(16).padStart(2, "0")).join("");
  window.credisortToken = attempt(() => localStorage.getItem(TOKEN)) ?? window.credisortToken ?? fresh;
  attempt(() => localStorage.setItem(TOKEN, window.credisortToken));
  return window.credisortToken;
}

export default function ({ data, setStateValue }) {
  if (!data.question) {
    attempt(() => sessionStorage.setItem(PROJECT, data.project ?? ""));
  } else if (window.credisortAnswered !== data.question) {
    window.credisortAnswered = data.question;
    setStateValue("answer", {
      question: data.question,
      token: data.needsToken ? token() : null,
      project: attempt(() => sessionStorage.getItem(PROJECT)) || null,
    });
  }
}
