// Signing in, the frame around the pages, and which page is shown.

/** @import {Page} from "./types" */
import { forgetToken, keepToken, session, token } from "./api.js";
import { boardPage } from "./board.js";
import { callPage } from "./call.js";
import { fill, find, say } from "./dom.js";
import { emergencies } from "./emergencies.js";
import { groupPage } from "./group.js";
import { historyPage } from "./history.js";
import { board, follow } from "./live.js";
import { closeDialogs } from "./prompts.js";
import { radio } from "./radio.js";
import { systemPage } from "./system.js";
import { time } from "./words.js";

const signIn = /** @type {HTMLFormElement} */ (find("#sign-in"));
const showEmergencies = emergencies(find("#emergencies"));

/** @type {Page | null} */
let page = null;
let lastBeat = "";

function openPage() {
  const [path = "", query] = location.hash.slice(1).split("?");
  const [name, id = ""] = path
    .split("/")
    .map((part) => new URLSearchParams(`x=${part}`).get("x") ?? "");
  if (name === "history") page = historyPage(new URLSearchParams(query));
  else if (name === "call") page = callPage(id);
  else if (name === "group") page = groupPage(id);
  else page = name === "system" ? systemPage() : boardPage();

  const tab =
    name === "call" ? "history" : name === "history" || name === "system" ? name : "board";
  for (const link of find("nav").querySelectorAll("a")) {
    link.setAttribute("aria-current", link.hash === `#${tab}` ? "page" : "false");
  }
  const main = find("main");
  const hadFocus = main.contains(document.activeElement);
  fill(main, page.element);
  page.update?.();
  scrollTo(0, 0);
  page.element.tabIndex = -1;
  if (hadFocus) page.element.focus({ preventScroll: true });
}

/** @param {boolean} connected */
function showConnection(connected) {
  document.body.classList.toggle("lost", !connected);
  find("#lost").hidden = connected;
  find("#connection").className = `badge ${connected ? "good" : "bad"}`;
  say(find("#connection"), connected ? "✓ Live" : "✕ Not connected");
}

/** @param {boolean} whole */
function changed(whole) {
  const gateway = board.gateway.get("");
  const unseen = showEmergencies();
  document.title = `${unseen > 0 ? `⚠ EMERGENCY (${unseen}) · ` : ""}${gateway?.domain} · IWF`;
  find("#draining").hidden = !gateway?.draining;
  if (whole) {
    showConnection(true);
    say(find("#domain"), gateway?.domain ?? "");
    say(find("#session"), `Signed in as ${session.name} (${session.role})`);
    signIn.hidden = true;
    find("#console").hidden = false;
  }
  if (page) page.update?.();
  else openPage();
}

/** @param {string} reason */
function lost(reason) {
  if (!document.body.classList.contains("lost")) radio.suspect();
  showConnection(false);
  document.title = "✕ NOT CONNECTED · IWF";
  signIn.hidden = true;
  find("#console").hidden = false;
  const since = lastBeat
    ? `since ${time(lastBeat)}. What you see is out of date, and a new emergency would not show`
    : "yet";
  say(find("#lost"), `✕ No contact with the gateway ${since}. ${reason} Trying again…`);
}

async function run() {
  await follow({
    changed,
    lost,
    levels: (levels) => page?.levels?.(levels),
    beat(now) {
      lastBeat = now;
      say(find("#clock"), time(now));
    },
  });
  forgetToken();
  radio.close();
  closeDialogs();
  for (const things of Object.values(board)) things.clear();
  showEmergencies();
  page = null;
  fill(find("main"));
  askForToken("✕ The gateway does not accept that token.");
}

/** @param {string} fault */
function askForToken(fault) {
  document.title = "Sign in · IWF";
  find("#console").hidden = true;
  signIn.hidden = false;
  signIn.inert = false;
  say(find("#sign-in-fault"), fault);
  find("[name=token]").focus();
}

/** @param {boolean} dark */
function setTheme(dark) {
  document.documentElement.dataset.theme = dark ? "dark" : "light";
  say(find("#theme"), dark ? "Light theme" : "Dark theme");
}

/** A fragment never leaves the browser, and this one is not left in the address bar. */
function takeTokenFromAddress() {
  const given = /^#token=(.+)$/.exec(location.hash)?.[1];
  if (given) {
    keepToken(given, false);
    history.replaceState(null, "", "#board");
  }
  return !!given;
}

signIn.addEventListener("submit", (event) => {
  event.preventDefault();
  const values = new FormData(signIn);
  keepToken(`${values.get("token")}`.trim(), values.has("remember"));
  signIn.reset();
  signIn.inert = true;
  run();
});
find("#sign-out").addEventListener("click", () => {
  forgetToken();
  location.reload();
});
find("#theme").addEventListener("click", () => {
  const dark = document.documentElement.dataset.theme !== "dark";
  localStorage.setItem("iwf-theme", dark ? "dark" : "light");
  setTheme(dark);
});
addEventListener("hashchange", () =>
  takeTokenFromAddress() ? location.reload() : page && openPage(),
);

const theme = localStorage.getItem("iwf-theme");
setTheme(theme ? theme === "dark" : matchMedia("(prefers-color-scheme: dark)").matches);
takeTokenFromAddress();
if (token()) run();
else askForToken("");
