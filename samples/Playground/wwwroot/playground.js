// What the page needs of the browser: the worker, the address and the clipboard.
'use strict';

window.playground = (() => {
  // A new worker has to start and warm up again, so one that is busy with an outdated text gets this long to finish.
  const graceMilliseconds = 1500;

  let worker = null;
  let running = null; // The request that the worker is on.
  let waiting = null; // The one request that comes next.

  function startWorker() {
    worker = new Worker('worker.js', { type: 'module' });
    worker.onmessage = event => finish(event.data);
    worker.onerror = event => finish({ failure: event.message ?? 'the worker did not start.' });
  }

  function finish(answer) {
    // After a failure the worker's memory may be in any state.
    if (answer.failure !== undefined) {
      worker?.terminate();
      worker = null;
    }

    running?.resolve(answer);
    running = waiting;
    waiting = null;
    if (running) {
      send();
    }
  }

  function send() {
    if (!worker) {
      startWorker();
    }

    worker.postMessage(running.text);
  }

  function study(text) {
    return new Promise(resolve => {
      if (!running) {
        running = { text, resolve };
        send();
        return;
      }

      const outdated = running;
      waiting?.resolve({ failure: 'abandoned' });
      waiting = { text, resolve };
      setTimeout(() => running === outdated && finish({ failure: 'abandoned' }), graceMilliseconds);
    });
  }

  function abandon() {
    waiting?.resolve({ failure: 'abandoned' });
    waiting = null;
    if (running) {
      finish({ failure: 'abandoned' });
    }
  }

  // The law goes after the #, which a browser never sends to a server.
  function share(text) {
    history.replaceState(null, '', `${location.pathname}#${new URLSearchParams({ law: text })}`);
  }

  function followAddress(page) {
    // A text box turns every line end into \n, and a mistake's position must fit the text as it is shown.
    const shared = () => new URLSearchParams(location.hash.slice(1)).get('law')?.replace(/\r\n?/g, '\n') ?? null;
    const open = () => page.invokeMethodAsync('OpenAsync', shared());
    addEventListener('hashchange', open);
    setTimeout(open);
  }

  async function copy(text) {
    try {
      await navigator.clipboard.writeText(text);
      return true;
    } catch {
      return false;
    }
  }

  startWorker();
  return { study, abandon, share, followAddress, copy };
})();
