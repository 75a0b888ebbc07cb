using Mono.Cecil;
using Mono.Cecil.Cil;

namespace EcgEdge.Device.Tests.Build;

/// <summary>Finds what compiles against nanoFramework and then runs wrongly, or too slowly, on nanoCLR.</summary>
internal static class NanoRules
{
    public const string FloatingPoint = "floating point";
    public const string Unsigned = "uint or ulong";
    public const string Generic = "generics";
    public const string Rectangular = "a multi-dimensional array";
    public const string Checked = "checked arithmetic";

    /// <summary>Each breach, with the member that it is in.</summary>
    public static IEnumerable<(string Member, string Breach)> Breaches(TypeDefinition type) =>
        Of(type).Concat(Of(type.BaseType)).Concat(type.Interfaces.SelectMany(one => Of(one.InterfaceType))).Select(breach => (type.Name, breach))
            .Concat(type.Fields.SelectMany(field => Of(field.FieldType).Select(breach => ($"{type.Name}.{field.Name}", breach))))
            .Concat(type.Methods.SelectMany(method => Of(method).Concat(Of(method.Body)).Select(breach => ($"{type.Name}.{method.Name}", breach))))
            .Distinct();

    private static IEnumerable<string> Of(TypeReference? type) => type switch
    {
        null => [],
        ArrayType { Rank: > 1 } => [Rectangular],
        { IsGenericInstance: true } or { IsGenericParameter: true } or { HasGenericParameters: true } => [Generic],
        TypeSpecification wrapper => Of(wrapper.ElementType),
        { FullName: "System.Single" or "System.Double" or "System.Decimal" } => [FloatingPoint],
        { FullName: "System.UInt32" or "System.UInt64" } => [Unsigned],
        _ => [],
    };

    private static IEnumerable<string> Of(MethodReference method) => method.IsGenericInstance || method.HasGenericParameters
        ? [Generic]
        : method.Parameters.Select(parameter => parameter.ParameterType).Append(method.ReturnType).Append(method.DeclaringType).SelectMany(Of);

    private static IEnumerable<string> Of(MethodBody? body) =>
        body is null ? [] : body.Variables.SelectMany(local => Of(local.VariableType)).Concat(body.Instructions.SelectMany(Of));

    private static IEnumerable<string> Of(Instruction instruction)
    {
        string[] name = instruction.OpCode.Name.Split('.');
        return name.Contains("ovf") ? [Checked]
            : name.Intersect(["r", "r4", "r8"]).Any() ? [FloatingPoint]
            : name.Intersect(["u4", "u8"]).Any() || name is ["div" or "rem" or "shr", "un"] ? [Unsigned]
            : instruction.Operand switch
            {
                TypeReference type => Of(type),
                FieldReference field => Of(field.FieldType),
                MethodReference method => Of(method),
                _ => [],
            };
    }
}
