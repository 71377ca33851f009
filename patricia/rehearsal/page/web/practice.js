/** The practice page: its parts, and what tells each of the others. */

import { setPressed } from "./elements.js";
import { listenForKeys } from "./keys.js";
import { Mixer } from "./mixer.js";
import { showMixer } from "./mixer-view.js";
import { Player } from "./player.js";
import { RollView } from "./roll-view.js";
import { ScoreView } from "./score-view.js";
import { byId, song, textOf } from "./song.js";
import { prepare } from "./take.js";
import { TransportView } from "./transport-view.js";
import { WordsView } from "./words-view.js";

const mixer = new Mixer();
const player = new Player(mixer);
const transport = new TransportView(player, mixer);
const wordsView = new WordsView((line) => transport.goToLine(line));
const rollView = new RollView((bar) => transport.goToBar(bar));
const scoreView = new ScoreView((bar) => transport.goToBar(bar));

let frameRequest;
let wakeLock;

function follow() {
  const time = player.time;
  wordsView.follow(time, player.isPlaying && !player.isLeadingIn);
  for (const view of [rollView, scoreView, transport]) view.follow(time);
  cancelAnimationFrame(frameRequest);
  if (player.isPlaying) frameRequest = requestAnimationFrame(follow);
}

function update() {
  if (wordsView.section !== mixer.section) {
    for (const view of [wordsView, rollView]) view.show(mixer.section);
    transport.listBars();
  }
  for (const view of [wordsView, rollView, scoreView]) view.markLoop(player.loop);
  transport.update();
  follow();
}

/** A singer's hands are not on the phone, and it must not go dark. */
function keepAwake() {
  const held = wakeLock;
  wakeLock = player.isPlaying ? navigator.wakeLock?.request("screen").catch(() => null) : null;
  held?.then((lock) => lock?.release());
}

function read(shown) {
  for (const [name, view] of Object.entries({ words: wordsView, score: scoreView })) {
    byId(name).hidden = name !== shown;
    setPressed(byId(`show-${name}`), name === shown);
    if (name === shown) requestAnimationFrame(() => view.reveal());
  }
}

function fail() {
  byId("problem").hidden = false;
}

showMixer(mixer);
listenForKeys(transport);
mixer.addEventListener("change", update);
player.addEventListener("change", update);
player.addEventListener("change", keepAwake);
player.addEventListener("error", fail);
document.addEventListener("visibilitychange", keepAwake);
byId("show-words").onclick = () => read("words");
byId("show-score").onclick = () => read("score");
byId("views").hidden = !song.isEngraved;
byId("settings").open = matchMedia("(min-width: 56rem)").matches;
update();
prepare(0).then(() => {
  byId("play").disabled = false;
}, fail);
textOf(`piece-${song.sections.length - 1}-${song.audio.pieces - 1}`).catch(fail); // was it downloaded whole?
