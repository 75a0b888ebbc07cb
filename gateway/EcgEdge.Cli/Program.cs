using System.CommandLine;

return await new RootCommand("An open ECG monitor. It is no medical device.").Parse(args).InvokeAsync();
