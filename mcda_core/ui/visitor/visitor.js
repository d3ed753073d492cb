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

// After a restart of the server, Streamlit reconnects but keeps the old page, whose next click the new session would
// not understand. Sending any value makes it draw the page afresh.
function whenReconnected(action) {
  const app = document.querySelector('[data-testid="stApp"]');
  window.credisortWatcher?.disconnect();
  window.credisortWatcher = new MutationObserver(() => app.dataset.testConnectionState === "CONNECTED" && action());
  if (app) window.credisortWatcher.observe(app, { attributeFilter: ["data-test-connection-state"] });
}

// The server knows why a download failed, but can say so only when the page is drawn again.
function whenDownloadFails(action) {
  clearInterval(window.credisortDownloads);
  window.credisortDownloads = setInterval(() => {
    const remark = document.querySelector('[data-testid="stDownloadButtonError"]:not([data-reported])');
    remark?.setAttribute("data-reported", "");
    if (remark) action();
  }, 300);
}

export default function ({ data, setStateValue }) {
  whenReconnected(() => setStateValue("answer", { reconnected: Date.now() }));
  whenDownloadFails(() => setStateValue("answer", { failed: Date.now() }));
  if (!data.question) {
    attempt(() => sessionStorage.setItem(PROJECT, data.project ?? ""));
  } else if (window.credisortAnswered !== data.question) {
    window.credisortAnswered = data.question;
    setStateValue("answer", {
      question: data.question,
      token: data.needsToken ? token() : null,
      width: window.innerWidth,
      project: attempt(() => sessionStorage.getItem(PROJECT)) || null,
    });
  }
}
