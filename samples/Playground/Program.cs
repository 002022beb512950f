using Microsoft.AspNetCore.Components.WebAssembly.Hosting;
using Playground.Components;

WebAssemblyHostBuilder builder = WebAssemblyHostBuilder.CreateDefault(args);
builder.RootComponents.Add<App>("#app");
await builder.Build().RunAsync();
