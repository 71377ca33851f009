/** The space bar and the arrows, wherever the control that has the focus does not need them. */

export function listenForKeys(transport) {
  let wasTabbedTo = null;
  addEventListener("focusin", ({ target }) => {
    // A button that was clicked keeps the focus too, but there the space bar should still play.
    wasTabbedTo = target.matches(":focus-visible") ? target : null;
  });
  addEventListener("keydown", (event) => {
    const { target, key } = event;
    if (event.ctrlKey || event.metaKey || event.altKey) return;
    if (key === " " && !(target === wasTabbedTo && target.matches("button, summary, select, [type=checkbox]"))) {
      event.preventDefault();
      if (!event.repeat) transport.toggle();
    } else if ((key === "ArrowLeft" || key === "ArrowRight") && !target.matches("select, [type=range]")) {
      event.preventDefault();
      transport.step(key === "ArrowLeft" ? -1 : 1);
    }
  });
  // Firefox presses a button as the space bar comes up, whatever was done as it went down.
  addEventListener("keyup", (event) => event.key === " " && event.target !== wasTabbedTo && event.preventDefault());
}
