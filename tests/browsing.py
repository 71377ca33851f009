"""The pages in headless Chromium, and a recording of what a practice page sends to the speakers."""

import base64
import shutil
from contextlib import contextmanager

import numpy as np
from playwright.sync_api import expect, sync_playwright

RATE = 24_000
PHONE, DESKTOP = {"width": 360, "height": 640}, {"width": 1200, "height": 800}

TAP = """
const TAPE = `registerProcessor("tape", class extends AudioWorkletProcessor {
  process([sides]) { if (sides.length) this.port.postMessage([currentFrame, ...sides]); return true; }
})`;
const [connect, tape] = [AudioNode.prototype.connect, { blocks: [], lit: [] }];
window.tape = tape;
AudioNode.prototype.connect = function (target, ...rest) {
  if (target instanceof AudioDestinationNode) {
    if (!tape.bus) {
      const context = (tape.context = this.context);
      tape.began = Date.now() / 1000;
      tape.bus = new GainNode(context, { channelCount: 2, channelCountMode: "explicit" });
      // The audio clock stands still until the recorder has loaded, or a busy machine would lose the first note.
      const [paused, resume] = [context.suspend(), context.resume.bind(context)];
      const loaded = context.audioWorklet.addModule(`data:text/javascript,${encodeURIComponent(TAPE)}`);
      const ready = Promise.all([paused, loaded]).then(() => {
        const node = new AudioWorkletNode(context, "tape", { numberOfOutputs: 0 });
        node.port.onmessage = ({ data }) => tape.blocks.push(data);
        tape.bus.connect(node);
      });
      context.resume = () => ready.then(resume);
      context.resume();
    }
    connect.call(this, tape.bus);
  }
  return connect.call(this, target, ...rest);
};
new MutationObserver((changes) => {
  for (const { target } of changes.filter((change) => change.target.classList.contains("now"))) {
    const { contextTime, performanceTime } = tape.context.getOutputTimestamp();
    tape.lit.push([contextTime + (performance.now() - performanceTime) / 1000, target.textContent]);
  }
}).observe(document, { subtree: true, attributeFilter: ["class"] });
tape.read = () => tape.awaited = new Promise((resolve) => {
  tape.ended = Date.now() / 1000;
  const frames = tape.blocks.at(-1)[0] + 128;
  const sides = [new Float32Array(frames), new Float32Array(frames)];
  for (const [frame, ...block] of tape.blocks) block.forEach((samples, side) => sides[side].set(samples, frame));
  const reader = new FileReader();
  reader.onload = () => resolve(reader.result.split(",")[1]);
  reader.readAsDataURL(new Blob(sides));
});
"""


@contextmanager
def chromium():
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium") or "chromium")
        yield browser
        browser.close()


@contextmanager
def opened(browser, path, listening=False, viewport=DESKTOP, **options):
    """The page, ready to play. It fails if the page throws, complains, shows a dialog or asks for any other file."""
    # The recorder is a script from outside, which the page's own policy would refuse.
    context = browser.new_context(viewport=viewport, bypass_csp=listening, offline=True, **options)
    page, trouble = context.new_page(), []
    page.on("pageerror", trouble.append)
    page.on("console", lambda message: message.type == "error" and trouble.append(message.text))
    page.on("dialog", lambda dialog: trouble.append(dialog.dismiss()))
    page.on("request", lambda request: request.url in (path.as_uri(), "data:,") or trouble.append(request.url))
    if listening:
        page.add_init_script(TAP)
    try:
        page.goto(path.as_uri())
        expect(button(page, "Tocar")).to_be_enabled(timeout=20_000)
        yield page
        assert trouble == []
    finally:
        context.close()


@contextmanager
def on_stage(browser, url, viewport=DESKTOP, **options):
    """The stage page, ready to play. It fails if the page throws, shows a dialog, or loads from elsewhere."""
    with browser.new_context(viewport=viewport, **options) as context:
        page, trouble = context.new_page(), []
        page.on("pageerror", trouble.append)
        page.on("console", lambda message: "Security Policy" in message.text and trouble.append(message.text))
        page.on("dialog", lambda dialog: trouble.append(dialog.dismiss()))
        page.on("request", lambda request: request.url.startswith((url, "data:")) or trouble.append(request.url))
        page.goto(url)
        expect(page.locator("#record")).to_be_enabled(timeout=20_000)
        yield page
        assert trouble == []


def button(page, name):
    return page.get_by_role("button", name=name, exact=True)


def marked(page):
    return page.locator("#words [aria-current]")


def editor(page):
    """The stage page's box for words, opened if it is not yet, and with the focus."""
    box = page.get_by_role("textbox")
    if not box.is_visible():
        button(page, "Editar letra").click()
    box.focus()
    return box


def paste(page, text):
    page.context.grant_permissions(["clipboard-read", "clipboard-write"])
    page.evaluate("text => navigator.clipboard.writeText(text)", text)
    page.keyboard.press("Control+v")


def now(page):
    return page.evaluate("tape.context.currentTime")


def listen(page, seconds):
    """All that has been played, once so much more has. There is a row for each side."""
    until = round((now(page) + seconds) * RATE)
    page.wait_for_function(f"tape.blocks.at(-1)?.[0] > {until}", polling=200, timeout=1000 * (3 * seconds + 20))
    return np.frombuffer(base64.b64decode(page.evaluate("tape.read()")), np.float32).reshape(2, -1)
