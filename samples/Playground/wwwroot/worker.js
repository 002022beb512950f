// Starts a second copy of .NET and answers each message with a report on its text. See Studies/Worker.cs.
import { dotnet } from './_framework/dotnet.js';

// A debug level of 0 keeps the interpreter's optimizations on in a Debug build too.
const exported = dotnet.withConfig({ debugLevel: 0 }).create()
  .then(runtime => runtime.getAssemblyExports(runtime.getConfig().mainAssemblyName));

// .NET would take a worker that sets onmessage for one of its own threads, and never start.
self.addEventListener('message', async event => {
  try {
    self.postMessage({ report: (await exported).Playground.Studies.Worker.Study(event.data) });
  } catch (error) {
    self.postMessage({ failure: String(error?.message ?? error) });
  }
});
