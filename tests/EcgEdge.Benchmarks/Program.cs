using System.CommandLine;

return await new RootCommand("Measures what EcgEdge costs.").Parse(args).InvokeAsync();
