using System.CommandLine;
using EcgEdge.Benchmarks.Firmware;
using EcgEdge.Benchmarks.Gateway;
using EcgEdge.Benchmarks.Host;
using EcgEdge.Cli;

var root = new RootCommand("Measures what EcgEdge costs.") { DeviceBenchmark.Create(), AnalyzeBenchmark.Create(), GatewayBenchmarks.Create() };
try
{
    return await root.Parse(args).InvokeAsync(new InvocationConfiguration { EnableDefaultExceptionHandler = false });
}
catch (Exception failure)
{
    return ExitStatus.Report(failure, Console.Error);
}
