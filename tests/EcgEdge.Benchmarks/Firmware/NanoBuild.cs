using Mono.Cecil;

namespace EcgEdge.Benchmarks.Firmware;

/// <summary>The firmware as it was compiled against nanoFramework's mscorlib.</summary>
internal static class NanoBuild
{
    public static readonly string[] Libraries = ["EcgEdge.Signal", "EcgEdge.Device"];

    private static readonly string Folder = Path.Combine(AppContext.BaseDirectory, "nano");

    public static AssemblyDefinition Read(string name) =>
        AssemblyDefinition.ReadAssembly(Path.Combine(Folder, name + ".dll"), new ReaderParameters { InMemory = true, AssemblyResolver = new Resolver() });

    private sealed class Resolver : DefaultAssemblyResolver
    {
        private readonly Dictionary<string, AssemblyDefinition> _read = [];

        public override AssemblyDefinition Resolve(AssemblyNameReference name) =>
            _read.TryGetValue(name.Name, out AssemblyDefinition? assembly) ? assembly : _read[name.Name] = Read(name.Name);
    }
}
