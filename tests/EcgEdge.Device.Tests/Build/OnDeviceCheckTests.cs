using System.Reflection;
using NFUnitTest.Checks;

namespace EcgEdge.Device.Tests.Build;

/// <summary>Runs here the same checks that NFUnitTest runs on a device.</summary>
public class OnDeviceCheckTests
{
    private static readonly Dictionary<string, MethodInfo> Checks = typeof(Expect).Assembly.GetTypes()
        .Where(type => type.Namespace == typeof(Expect).Namespace && type.Name.EndsWith("Checks", StringComparison.Ordinal))
        .SelectMany(type => type.GetMethods(BindingFlags.Public | BindingFlags.Static))
        .ToDictionary(method => $"{method.DeclaringType!.Name}.{method.Name}");

    public static TheoryData<string> Names => [.. Checks.Keys];

    [Theory]
    [MemberData(nameof(Names))]
    public void A_check_passes_on_dotnet_and_is_offered_to_the_device(string name)
    {
        Checks[name].CreateDelegate<Action>()();

        Assert.Contains($"=> {name}();", File.ReadAllText(Path.Combine(Repository.Root, "firmware/NFUnitTest/DeviceTests.cs")));
    }
}
