using System.Reflection;
using System.Runtime.Loader;
using System.Text.Json;
using EcgEdge.Records;

namespace EcgEdge.Benchmarks.Firmware;

/// <summary>A second copy of the bench in which the firmware is the nanoFramework build, counting its instructions.</summary>
internal sealed class MeteredFirmware : AssemblyLoadContext
{
    private readonly string[] _methods;
    private readonly Func<string, float[], double, string[], string> _measure;

    public MeteredFirmware()
    {
        var instrumenter = new Instrumenter();
        foreach (string library in NanoBuild.Libraries)
        {
            LoadFromStream(new MemoryStream(instrumenter.Instrument(library)));
        }

        _methods = [.. instrumenter.Methods.Select(parts => string.Join(' ', parts))];
        _measure = LoadFromAssemblyPath(typeof(MeteredRun).Assembly.Location)
            .GetType(typeof(MeteredRun).FullName!)!.GetMethod(nameof(MeteredRun.Measure))!
            .CreateDelegate<Func<string, float[], double, string[], string>>();
    }

    /// <summary>One recording at a time.</summary>
    public DeviceCost Measure(Recording recording)
    {
        float[] microvolts = recording.ReadToEnd();
        return microvolts.Length == 0
            ? throw new InputException($"{recording.Name}: holds no samples.")
            : JsonSerializer.Deserialize<DeviceCost>(_measure(recording.Name, microvolts, recording.RateHz, _methods))!;
    }

    /// <summary>The bench is loaded again, so that it binds to this context's firmware. All else is shared.</summary>
    protected override Assembly? Load(AssemblyName assemblyName) =>
        assemblyName.Name == "EcgEdge.Bench" ? LoadFromAssemblyPath(Default.LoadFromAssemblyName(assemblyName).Location) : null;
}
